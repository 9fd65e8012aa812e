package dev.norkit.wear.internal.life;

/**
 * When a partition ends in the real product, given when it did with the chip to itself. The two
 * differ a little, as a layout gets its idle time in other pieces.
 */
public final class Alone {
  private static final double MARGIN = 0.03;

  private Alone() {}

  public static Span wearOut(Demand demand, double seconds) {
    double margin = demand.levels() ? seconds * (MARGIN + 2.0 / demand.endurance()) : 0;
    // Alone, the last erase counts until the partition's next operation; in the product, until any.
    double gap =
        demand.activities().stream().mapToDouble(a -> a.rate().periodSeconds()).min().orElse(0);
    return new Span(seconds - margin - gap, seconds, seconds + margin);
  }

  public static Span full(Demand demand, double seconds) {
    if (!demand.levels()) {
      return Span.exactly(seconds);
    }
    return demand.growsWithoutEnd()
        ? Filling.bySchedule(demand, seconds)
        : Filling.inWarmUp(demand, seconds, seconds);
  }
}
