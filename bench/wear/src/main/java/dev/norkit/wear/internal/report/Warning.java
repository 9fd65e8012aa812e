package dev.norkit.wear.internal.report;

import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.Result;
import dev.norkit.wear.internal.life.Curve;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.Plan;
import dev.norkit.wear.internal.scenario.Room;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Something that the reader of a result must know. Text, page and JSON all show the same ones.
 *
 * @param kind a word for scripts
 * @param isFinding whether it is something wrong with the product, whatever was required of it
 */
public record Warning(String kind, String message, boolean isFinding) {
  /** All of a run's warnings, the gravest first. */
  public static List<Warning> of(Measurement run) {
    List<Warning> warnings = new ArrayList<>();
    Measurement.Course course = run.course();
    course
        .filled()
        .ifPresent(e -> warnings.add(new Warning("full", sentence(Figures.oneLine(e)), true)));
    course
        .loss()
        .ifPresent(
            loss -> warnings.add(new Warning("data-loss", "Data was lost: " + loss + ".", true)));
    if (run.pace().load() > 1) {
      warnings.add(new Warning("cannot-keep-up", cannotKeepUp(run.pace().load()), true));
    }
    pastRating(run).ifPresent(message -> warnings.add(note("past-rating", message)));
    for (int partition : run.product().dataPartitions()) {
      growth(run, partition).ifPresent(message -> warnings.add(note("grows-without-end", message)));
      rawLoop(run.partitions().get(partition)).ifPresent(m -> warnings.add(note("raw-trace", m)));
    }
    Basis.doubt(run).ifPresent(message -> warnings.add(note("unsettled", message)));
    for (Mistake mistake : course.mistakes()) {
      warnings.add(note("mistake", "The chip kept quiet about a mistake: " + mistake + "."));
    }
    run.product()
        .source()
        .warnings()
        .forEach(m -> warnings.add(note("partition-table", sentence(m))));
    if (course.outOfTime()) {
      warnings.add(
          note(
              "slow-layout",
              "The run was cut short, as it took far longer than its work on the chip explains. Another machine may get further."));
    }
    if (course.interrupted()) {
      warnings.add(note("interrupted", "Interrupted. The figures are those of the run so far."));
    }
    return warnings;
  }

  private static Warning note(String kind, String message) {
    return new Warning(kind, message, false);
  }

  private static String sentence(String text) {
    return text.replaceFirst("^after", "After") + (text.endsWith(".") ? "" : ".");
  }

  private static String cannotKeepUp(double load) {
    return ("The chip cannot keep up: the operations take %s times as long as the schedule allows."
            + " The life counts them as if they were on time.")
        .formatted(Figures.number(load));
  }

  private static Optional<String> pastRating(Measurement run) {
    if (run.plan().goal() != Plan.Goal.PAST_RATING || run.course().filled().isPresent()) {
      return Optional.empty();
    } else if (run.course().end().isEmpty()) {
      return Optional.of("No write had failed at ten times the rating, where the run stops.")
          .filter(message -> !run.course().interrupted());
    }
    Result.End end = run.course().end().get();
    return Optional.of(
        ("Past the rating, writing ended after %s (%s): %s.%s"
                + " The model assumes that each block fails at one to two times its rating.")
            .formatted(
                Figures.span(end.years()),
                Figures.operations(end.operations()),
                end.cause().replaceFirst("\\.$", ""),
                end.loss().isEmpty() ? " All data was still readable." : ""));
  }

  private static Optional<String> growth(Measurement run, int index) {
    Measurement.Partition partition = run.partitions().get(index);
    Outlook outlook = partition.outlook();
    if (run.course().filled().isPresent() && outlook.method() == Outlook.Method.MEASURED) {
      return Optional.empty();
    }
    String when = outlook.fullSeen() ? "after about" : "within";
    return new Room(run.product(), index)
        .whyFull()
        .map(
            why ->
                "Partition %s will be full %s %s: %s"
                    .formatted(
                        Names.quote(partition.spec().name()),
                        when,
                        Figures.time(outlook.full().estimate()),
                        why));
  }

  /** A trace that is shorter than a turn of the firmware's levelling makes that look worse. */
  private static Optional<String> rawLoop(Measurement.Partition partition) {
    Curve.Point wear = partition.outlook().curve().last();
    if (!partition.spec().isRaw()
        || wear.peak() <= 1.5 * wear.mean()
        || !partition.outlook().wear().isKnown()) {
      return Optional.empty();
    }
    return Optional.of(
        ("The trace of %s is repeated on the same blocks, and wears them unevenly. If the firmware"
                + " moves on to other blocks later, it could last up to %s; a longer trace would show that.")
            .formatted(
                Names.quote(partition.spec().name()),
                Figures.time(partition.outlook().wear().estimate() * wear.peak() / wear.mean())));
  }
}
