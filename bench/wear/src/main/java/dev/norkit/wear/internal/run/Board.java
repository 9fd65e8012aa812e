package dev.norkit.wear.internal.run;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.internal.scenario.Product;
import java.util.Arrays;
import java.util.function.Supplier;

/** A chip with a product's partitions mounted on it, through all its reboots. */
final class Board {
  /** A life can outlast the chip's clock, so past this only an erase is waited for. */
  private static final long CLOCK_HORIZON_NANOS = Long.MAX_VALUE / 2;

  private static final long LONGEST_ERASE_NANOS = 60_000_000_000L;

  private final Product product;
  private final FlashChip chip;
  private final Supplier<Flash> driver;
  private final Runnable pulse;
  private final Tally[] tallies;
  private Mounts mounts;
  private long reboots;

  /** Formats the chip. {@code driver} gives the flash at each boot. */
  Board(Product product, FlashChip chip, Supplier<Flash> driver, Runnable pulse) {
    this.product = product;
    this.chip = chip;
    this.driver = driver;
    this.pulse = pulse;
    this.mounts = Mounts.create(product, driver.get(), pulse);
    this.tallies = new Tally[product.partitions().size()];
    Arrays.fill(tallies, Tally.NONE);
  }

  FlashChip chip() {
    return chip;
  }

  Mounts mounts() {
    return mounts;
  }

  /**
   * Offers time for background work and lets the rest of it pass. Returns by how much that overran.
   */
  long idle(long nanos) {
    if (nanos == 0) {
      return 0;
    }
    long start = chip.nanos();
    mounts.maintain(Math.min(nanos, CLOCK_HORIZON_NANOS / 2));
    long left = nanos - (chip.nanos() - start);
    if (left > 0 && isWithinHorizon(left)) {
      chip.idle(left);
    } else if (left > 0 && !chip.ready()) {
      chip.idle(Math.min(left, LONGEST_ERASE_NANOS));
    }
    return Math.max(-left, 0);
  }

  /** Lets time pass in which no firmware runs. */
  void rest(long nanos) {
    if (nanos > 0 && isWithinHorizon(nanos)) {
      chip.waitNanos(nanos);
    }
  }

  private boolean isWithinHorizon(long nanos) {
    return nanos < CLOCK_HORIZON_NANOS - chip.nanos();
  }

  /** Cuts the power for a time, then mounts. Returns how long the start took. */
  long reboot(long offNanos) {
    reboots++;
    chip.powerOff();
    rest(offNanos);
    long start = chip.nanos();
    chip.powerOn();

    Mounts mounted = Mounts.mount(product, driver.get(), pulse);

    Arrays.setAll(tallies, this::tally);
    mounts = mounted;
    return chip.nanos() - start;
  }

  long reboots() {
    return reboots;
  }

  /** A partition's figures up to now. */
  Tally tally(int partition) {
    return tallies[partition].plus(Tally.of(mounts, partition));
  }
}
