package dev.norkit.wear.internal.run;

import dev.norkit.chip.Currents;
import dev.norkit.wear.internal.scenario.Power;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.Optional;

/**
 * An estimate of what the chip alone draws in a day, in joules.
 *
 * @param standby while it is powered and does nothing
 * @param sleeping in deep power-down
 */
public record Energy(
    double programming, double erasing, double reading, double standby, double sleeping) {
  /**
   * Empty for a part whose currents are not known.
   *
   * @param awake the share of the time for which the product is awake
   * @param load as in {@link Measurement.Pace}; a chip that cannot keep up does less in a day
   */
  static Optional<Energy> perDay(Product product, Duty duty, double awake, double load) {
    return product.part().currents().map(c -> perDay(c, product.power(), duty, awake, load));
  }

  private static Energy perDay(Currents chip, Power power, Duty duty, double awake, double load) {
    // The read current is stated at a rate, and so amounts to a charge for each read.
    double reading = duty.reads() / chip.readsPerSecond();
    double busy = duty.programming() + duty.erasing() + reading;
    double day = Figures.SECONDS_PER_DAY;
    double scheduled = day / Math.max(1, Math.max(load, busy));
    double powered = Math.max(Math.min(awake, 1) * day, busy * scheduled);
    double asleep = power.between() == Power.Between.SLEEP ? day - powered : 0;
    return new Energy(
        chip.joules(chip.programMilliamps(), duty.programming() * scheduled),
        chip.joules(chip.eraseMilliamps(), duty.erasing() * scheduled),
        chip.joules(chip.readMilliamps(), reading * scheduled),
        chip.joules(chip.standbyMilliamps(), powered - busy * scheduled),
        chip.joules(chip.sleepMilliamps(), asleep));
  }

  public double total() {
    return awake() + sleeping;
  }

  double awake() {
    return programming + erasing + reading + standby;
  }
}
