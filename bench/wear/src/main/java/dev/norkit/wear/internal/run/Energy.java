package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.text.Figures;
import dev.norkit.wear.internal.scenario.Product;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** An estimate of what the chip alone draws in a day of a scenario's schedule, in joules. */
public record Energy(double programming, double erasing, double reading, double standby) {
  /**
   * A family's currents in milliamperes: typical where its sheet has that, and else the maximum.
   */
  private record Supply(
      double volts,
      double readMilliamps,
      double readHertz,
      double busyMilliamps,
      double standbyMilliamps) {
    double joules(double milliamps, double seconds) {
      return volts * milliamps / 1000 * seconds;
    }
  }

  private static final Map<String, Supply> FAMILIES =
      Map.of(
          "M29W800A", new Supply(3.3, 4.5, 6e6, 20, 0.030),
          "M29W320D", new Supply(3.3, 5, 6e6, 20, 0.035),
          "M29F200", new Supply(5, 20, 6e6, 20, 0.100),
          "MX29LV800", new Supply(3.3, 7, 5e6, 15, 0.0002),
          "EN29F800", new Supply(5, 28, 5e6, 30, 0.0003));

  /** Empty for a part whose currents are not known. */
  public static Optional<Energy> perDay(Product scenario, Traffic traffic) {
    String family = scenario.part().name().toUpperCase(Locale.ROOT).replaceFirst("[TB]$", "");
    Supply supply = FAMILIES.get(family);
    if (supply == null || traffic.operations() == 0) {
      return Optional.empty();
    }
    double runsPerDay =
        Figures.SECONDS_PER_DAY * scenario.operationsPerSecond() / traffic.operations();
    double programming = runsPerDay * traffic.programNanos() / 1e9;
    double erasing = runsPerDay * traffic.eraseNanos() / 1e9;
    // The read current is stated at a frequency, and so amounts to a charge for each word.
    double reading = runsPerDay * traffic.busReads() / supply.readHertz();
    double resting = Math.max(Figures.SECONDS_PER_DAY - programming - erasing - reading, 0);
    return Optional.of(
        new Energy(
            supply.joules(supply.busyMilliamps(), programming),
            supply.joules(supply.busyMilliamps(), erasing),
            supply.joules(supply.readMilliamps(), reading),
            supply.joules(supply.standbyMilliamps(), resting)));
  }

  public double total() {
    return programming + erasing + reading + standby;
  }
}
