package dev.norkit.wear.internal.report;

import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.text.Figures;
import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;

/** Says what a life rests on, and why it is not surer. */
final class Basis {
  private Basis() {}

  static String of(Measurement run) {
    Span life = run.life();
    Measurement.Partition first = run.limiting();
    Outlook outlook = first.outlook();
    String operations = Figures.operations(outlook.operations());
    String used = Figures.time(outlook.curve().last().seconds());
    String range = "The range is " + Figures.range(life.low(), life.high());
    return switch (outlook.method()) {
      case MEASURED ->
          outlook.endsFull()
              ? "Measured: the product was run until then."
              : "Measured: a block reached its %s cycles after %s operations."
                  .formatted(
                      Figures.exact(run.product().chipSpec().endurance()),
                      Figures.exact(run.operationsIn(life.estimate())));
      case RUN_ALONE ->
          "%s, from running that partition to its end (%s).".formatted(range, operations);
      case TREND -> "%s, projected from %s (%s of use).".formatted(range, operations, used);
      case TIME_LAPSE ->
          "%s, from %s spread over the life as the files grow.".formatted(range, operations);
    };
  }

  /** Empty if the life has settled. */
  static Optional<String> doubt(Measurement run) {
    if (run.life().isSettled()) {
      return Optional.empty();
    }
    Measurement.Partition limiting = run.limiting();
    Measurement.Partition unsure =
        limiting.outlook().life().isSettled()
            ? Collections.min(
                run.partitions(), Comparator.comparingDouble(p -> p.outlook().life().low()))
            : limiting;
    String where =
        run.product().dataPartitions().length > 1 ? " in " + Names.quote(unsure.spec().name()) : "";
    String advice =
        switch (run.plan().goal()) {
          case OPERATIONS -> " Leave out --ops for a projection.";
          case SETTLED -> " --to-wear-out runs the whole life.";
          case WEAR_OUT, PAST_RATING -> "";
        };
    return Optional.of("Not settled" + where + ": " + cause(unsure.outlook()) + advice);
  }

  private static String cause(Outlook outlook) {
    long erases = Math.round(outlook.curve().last().peak());
    boolean hurried = outlook.method() == Outlook.Method.TIME_LAPSE;
    return switch (outlook.doubt()) {
      case FEW_ERASES ->
          hurried
              ? "the run could afford only a few erases."
              : (erases == 0
                      ? "no block was erased"
                      : "no block had more than " + Figures.count(erases, "erase"))
                  + ", too few for wear levelling to show.";
      case UNEVEN_WEAR ->
          "the wear is uneven so far. The low end has it stay so, and the high end has the layout level it in time.";
      case UNSTEADY_WEAR -> "the rate of wear still varies.";
      case STILL_GROWING ->
          "a log or trace has not shown its full effect, so only the time that was run is certain.";
      case PACKING ->
          "the life depends on how tightly the layout packs a log's records over the years.";
      case BAD_MOMENT ->
          "the files do not fit when the logs are at their longest, and it depends on chance when a write meets that.";
      case FULL_SOMETIME -> "just when it is full depends on how the activities fall.";
    };
  }
}
