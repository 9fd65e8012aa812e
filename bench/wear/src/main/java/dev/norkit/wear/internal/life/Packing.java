package dev.norkit.wear.internal.life;

/**
 * Widens the range of a time-lapse in which appends lay closer together than they do in life. A
 * layout that joins small records as it moves them may then have packed a log better than it will,
 * or worse, and the room that is left decides the cost of collection.
 */
public final class Packing {
  /** A partition with many small records can be full this much sooner than one filled at once. */
  private static final double MARGIN = 0.15;

  /** Collection is taken to cost at most so many times what it did. */
  private static final double MAX_COST = 4;

  private final Demand demand;
  private final Outlook found;

  /** However well the files are packed, wear is no slower than when they were short. */
  private final double latestWearOut;

  /** {@code young} is what a run of the young partition found. */
  public Packing(Demand demand, Outlook found, Outlook young) {
    this.demand = demand;
    this.found = found;
    this.latestWearOut = Math.max(found.wear().high(), young.wear().high());
  }

  /**
   * For a file that grows without end.
   *
   * @param fullSeconds when the time-lapse was full
   * @param safeUnpacked the last age at which all fitted, in a run with no occasion to join records
   * @param fullUnpacked when that run was full
   */
  public Outlook ofEndless(
      LapseCurve wear, double fullSeconds, double safeUnpacked, double fullUnpacked) {
    double packing =
        1 - (fullSeconds - fullUnpacked) / Math.min(wear.last().seconds(), fullSeconds);
    packing = Math.min(Math.max(packing, demand.leastPacking()), 1);
    return widened(
        wear.earliestWearOut(packing, fullSeconds), Filling.surelyRoomUntil(demand, safeUnpacked));
  }

  /**
   * For logs with a limit.
   *
   * @param overhead the bytes programmed for each byte, in a run with no occasion to join records
   * @param safeUnpacked the last age at which all fitted in that run; infinite if all did
   *     throughout
   */
  public Outlook ofLimited(double overhead, double safeUnpacked) {
    double room = demand.sizeBytes() - demand.largestBlock() - demand.room().steadyBytes();
    double logs =
        demand
            .logs()
            .mapToDouble(a -> a.warmUpSeconds() / a.rate().periodSeconds() * a.rate().bytes())
            .sum();
    double left = room <= 0 ? 0 : 1 - logs * Math.max(overhead - 1, 0) / room;
    return widened(found.wear().low() * Math.max(left, 1 / MAX_COST), safeUnpacked);
  }

  private Outlook widened(double earliestWearOut, double earliestFull) {
    Span wear = found.wear();
    Span full = found.full();
    return new Outlook(
        new Span(Math.min(wear.low(), earliestWearOut), wear.estimate(), latestWearOut),
        full.withLow(Math.min(full.low(), earliestFull) * (1 - MARGIN)),
        found.fullSeen(),
        found.method(),
        found.operations(),
        found.curve(),
        found.doubt() == Outlook.Doubt.STILL_GROWING ? found.doubt() : Outlook.Doubt.PACKING);
  }
}
