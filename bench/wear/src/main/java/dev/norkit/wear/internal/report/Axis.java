package dev.norkit.wear.internal.report;

import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** One axis of a plot: its title, its range and its labelled ticks. */
record Axis(String title, double min, double max, boolean logarithmic, List<Tick> ticks) {
  private static final int MAX_TICKS = 8;

  record Tick(double value, String label) {}

  /** From zero to a round number at or above {@code most}. */
  static Axis linear(String title, double most) {
    double reach = most > 0 ? most : 1;
    double decade = Math.pow(10, Math.floor(Math.log10(reach / 5)));
    double step =
        decade
            * (reach <= 5 * decade ? 1 : reach <= 12 * decade ? 2 : reach <= 30 * decade ? 5 : 10);
    long steps = (long) Math.ceil(reach / step - 1e-9);
    List<Tick> ticks = new ArrayList<>();
    for (int i = 0; i <= steps; i++) {
      ticks.add(new Tick(i * step, Figures.number(i * step)));
    }
    return new Axis(title, 0, steps * step, false, ticks);
  }

  /** Between positive bounds, with ticks at powers of ten. */
  static Axis logarithmic(String title, double least, double most, DoubleFunction<String> label) {
    int low = (int) Math.floor(Math.log10(least));
    int high = (int) Math.floor(Math.log10(most));
    List<Tick> ticks = new ArrayList<>();
    for (int power = low; power <= high; power += 1 + (high - low) / MAX_TICKS) {
      ticks.add(new Tick(Math.pow(10, power), label.apply(Math.pow(10, power))));
    }
    return new Axis(title, Math.pow(10, low), most, true, ticks);
  }

  /** Where a value lies, from 0 at {@code min} to 1 at {@code max}, and never outside. */
  double fraction(double value) {
    double fraction =
        logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
    return fraction > 0 ? Math.min(fraction, 1) : 0;
  }
}
