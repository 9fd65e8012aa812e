package dev.norkit.wear.internal.run;

/**
 * What the chip does in one second of a product's schedule.
 *
 * @param programming the seconds that it programs
 * @param erasing the seconds that it erases
 * @param reads the bus reads
 */
record Duty(double programming, double erasing, double reads) {
  static final Duty NONE = new Duty(0, 0, 0);

  Duty plus(Duty other) {
    return new Duty(programming + other.programming, erasing + other.erasing, reads + other.reads);
  }
}
