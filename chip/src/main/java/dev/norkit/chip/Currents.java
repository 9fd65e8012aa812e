package dev.norkit.chip;

/**
 * What a flash draws from its supply, for an estimate of energy.
 *
 * @param readsPerSecond the rate at which it draws {@code readMilliamps}, so that each read costs a
 *     fixed charge. A read is a bus cycle on parallel NOR, a byte on the wire on SPI NOR, and a
 *     word on a microcontroller.
 * @param sleepMilliamps in deep power-down; the standby current on a part that has no such state
 */
public record Currents(
    double volts,
    double readMilliamps,
    double readsPerSecond,
    double programMilliamps,
    double eraseMilliamps,
    double standbyMilliamps,
    double sleepMilliamps) {

  public Currents {
    if (!(volts > 0 && volts <= 20)) {
      throw new InputException("the supply must be above 0 V and at most 20 V");
    } else if (!(readsPerSecond >= 1 && readsPerSecond <= 1e10)) {
      throw new InputException("the read current must be given for a rate from 1 Hz to 10 GHz");
    }
    double[] all = {
      readMilliamps, programMilliamps, eraseMilliamps, standbyMilliamps, sleepMilliamps
    };
    for (double milliamps : all) {
      if (!(milliamps >= 0 && milliamps <= 1000)) {
        throw new InputException("a current must be from 0 to 1 A");
      }
    }
  }

  /** The energy of drawing a current for some time. */
  public double joules(double milliamps, double seconds) {
    return volts * milliamps / 1000 * seconds;
  }
}
