package dev.norkit.powercut;

import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Outcome;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows a running device and numbers the cuts that are possible: one for each outcome of each cut
 * point, and one after each step. On a first pass it only counts them. On a second it also hands
 * over those that are selected, while the device waits.
 */
final class Cutter<V> {
  /** How often a random outcome is drawn at one point. */
  private static final int RANDOM_DRAWS = 3;

  private static final List<Outcome> BETWEEN_STEPS = List.of(Outcome.RANDOM);

  /**
   * What a second pass is for.
   *
   * @param survey the first pass's count
   */
  record Order<V>(Census survey, Selection selection, long seed, Consumer<Crash<V>> receiver) {}

  private record Span<V>(V old, V next) {}

  private final Device<?, V> device;
  private final Census census;
  private final @Nullable Order<V> order;
  private @Nullable Span<V> span;
  private @Nullable Throwable trouble;

  Cutter(Device<?, V> device, int steps, @Nullable Order<V> order) {
    this.device = device;
    this.census = new Census(steps);
    this.order = order;
  }

  void attach() {
    device.chip().onCutPoint(this::reached);
  }

  Census census() {
    return census;
  }

  /** Says what a cut in the coming step may leave. */
  void beginStep(V old, V next) {
    span = new Span<>(old, next);
  }

  /** Offers the cut after the step, which must leave its new state. */
  void endStep() {
    if (span != null) {
      span = new Span<>(span.next(), span.next());
    }
    offer(null, BETWEEN_STEPS, 1, Census.EDGES);
    census.endStep();
    if (trouble instanceof Error error) {
      throw error;
    } else if (trouble instanceof RuntimeException exception) {
      throw exception;
    } else if (order != null && order.survey().start(census.steps()) != census.total()) {
      throw notRepeatable(null);
    }
  }

  static IllegalStateException notRepeatable(@Nullable Violation violation) {
    return new IllegalStateException(
        "the code under test did not do the same twice on the same flash; look for static or"
            + " captured state, the host's clock, or random numbers without a seed",
        violation == null ? null : violation.getCause());
  }

  private void reached(CutPoint point) {
    int stratum = Census.ERASES;
    if (point.kind() == CutPoint.Kind.PROGRAM) {
      stratum = device.atEdgeOfProgram(point.address()) ? Census.EDGES : Census.MIDDLES;
    }
    offer(point, point.outcomes(), RANDOM_DRAWS, stratum);
  }

  private void offer(@Nullable CutPoint point, List<Outcome> outcomes, int draws, int stratum) {
    ChipState chip = null;
    for (int i = 0; i < outcomes.size(); i++) {
      Outcome outcome = outcomes.get(i);
      for (int left = outcome == Outcome.RANDOM ? draws : 1; left > 0; left--) {
        long cut = census.total();
        census.add(stratum, 1);
        if (order != null && span != null && order.selection().takes(cut, stratum)) {
          chip = chip == null ? device.chip().snapshot() : chip;
          handOver(order, span, chip, point, outcome, cut);
        }
      }
    }
  }

  private void handOver(
      Order<V> to,
      Span<V> in,
      ChipState chip,
      @Nullable CutPoint point,
      Outcome outcome,
      long cut) {
    if (trouble != null || cut >= to.survey().total()) {
      return;
    }
    try {
      Story past = device.story();
      Token token = past.token().then(cut, to.survey().fingerprint(cut));
      long seed = Seeds.mix(to.seed(), cut);
      device.pause(
          scene ->
              to.receiver()
                  .accept(
                      new Crash<>(
                          chip, point, outcome, seed, scene, past, token, cut, in.old(),
                          in.next())));
    } catch (RuntimeException | Error e) {
      // The code under test is below us on the stack. It must not catch this or be blamed for it.
      trouble = e;
    }
    device.resume();
  }
}
