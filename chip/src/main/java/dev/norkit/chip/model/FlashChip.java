package dev.norkit.chip.model;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.Part;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.mcu.McuChip;
import dev.norkit.chip.spi.SpiChip;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A flash chip of any family in software, on a virtual clock. The same settings and the same
 * accesses give the same bytes, times and failures on any machine. Not safe for use from several
 * threads.
 *
 * <pre>{@code
 * FlashChip chip = FlashChip.of(Parts.any("W25Q32JV"));
 * Flash flash = chip.flash();
 * }</pre>
 *
 * <p>Apart from those that let time pass, these methods are the test bench around the chip: they
 * take no chip time, and work with the power off.
 *
 * <p>Only norkit implements this, and later releases may add methods to it.
 */
public interface FlashChip {
  /** An erased chip with the default settings. */
  static FlashChip of(FlashPart part) {
    return builder(part).build();
  }

  static FlashChipBuilder<?> builder(FlashPart part) {
    return switch (part.family()) {
      case PARALLEL -> Chip.builder((Part) part);
      case SPI -> SpiChip.builder((SpiPart) part);
      case MCU -> McuChip.builder((McuPart) part);
    };
  }

  /**
   * The chip behind its driver. It is always the same object, and like firmware it starts afresh
   * after {@link #powerOn} and {@link #restore}.
   */
  Flash flash();

  FlashPart part();

  FaultLevel faults();

  /** The erase cycles that each block of this chip is rated for. */
  int endurance();

  /** The clock, which never goes back. */
  long nanos();

  /**
   * Lets time pass, at no cost for its length.
   *
   * @throws IllegalArgumentException if it is negative, or takes the clock past 280 years
   */
  void waitNanos(long nanos);

  /** Waits until whatever keeps the chip busy has ended, if anything does. */
  void waitForEvent();

  /** Lets time pass as firmware with nothing to do would, starting queued erases in their turn. */
  void idle(long nanos);

  /**
   * Has the driver finish its queued erases and put the chip in deep power-down. The next use of
   * {@link #flash} wakes it, and waits for that. Does nothing on a part with no such state.
   */
  default void sleep() {}

  /** The chip time spent in deep power-down. */
  default long sleepNanos() {
    return 0;
  }

  /** Whether no program or erase is running. A suspended erase is not. */
  boolean ready();

  /** Whether an erase is running or suspended, so that a cut now would damage its blocks. */
  boolean erasing();

  /**
   * Sends a line for each access, which says what the chip made of it or why it was ignored. Null
   * stops the trace. It changes nothing but the speed on the host.
   */
  void trace(@Nullable Consumer<String> lines);

  /** The totals of the chip's life so far. */
  Counters counters();

  /** What firmware has done wrong without being told, one entry for each kind that occurred. */
  List<Mistake> mistakes();

  /** How many erases of the block have started, finished or not. */
  long eraseCount(int block);

  /** How many bytes the programs that have started cover. */
  long programmedBytes();

  long programmedBytes(int block);

  /** Sets cells to a copy of the bytes, solidly and with no wear. */
  void load(int address, byte[] bytes);

  /** A copy of all cells. Weak bits show the value that they lean to in this boot. */
  byte[] dump();

  byte[] dump(int address, int length);

  /** Inverts one bit, from 0 to 7, of the byte at an address, as lost or gained charge would. */
  void flipBit(int address, int bit);

  /**
   * Makes a block fail once its {@link #eraseCount} has reached {@code cycle}, and ever after. The
   * erase that brings the count there is the first to fail; programs fail from then on.
   */
  void failAt(int block, long cycle, Failure failure);

  /** How many cut points have passed, which is the number of the next one. */
  long cutPoints();

  /**
   * Calls the listener at each cut point, or with null stops doing so. It may take a snapshot, fork
   * or cut the power, but must not access this chip or restore it.
   */
  void onCutPoint(@Nullable Consumer<CutPoint> listener);

  /**
   * Arms one cut with a drawn outcome, in place of any other. The access that reaches it throws
   * {@link PowerCut}. A negative number disarms it.
   */
  void cutAt(long number);

  /** Arms one cut that does what {@link #powerOff(Outcome, long)} would do at that point. */
  void cutAt(long number, Outcome outcome, long seed);

  /** Cuts the power now, with an outcome drawn from the chip's seed. */
  Damage powerOff();

  /**
   * Cuts the power now. Until {@link #powerOn}, each access throws {@link PowerCut}.
   *
   * @param outcome for the program in flight if there is one, and otherwise for the erase. An erase
   *     suspended under a program, or an operation that cannot end this way, draws its own.
   * @param seed settles the details, and how weak bits read from now on
   */
  Damage powerOff(Outcome outcome, long seed);

  /** Brings the power back, unless it is on. Weak bits may read otherwise than before. */
  void powerOn();

  /** Cuts the power and brings it back. */
  Damage powerCycle();

  ChipState snapshot();

  /** An independent chip in the same state, with no listener, trace or armed cut. */
  FlashChip fork();

  /**
   * Goes back to a snapshot of this chip or a fork of it. Listener, trace and armed cut stay.
   *
   * @throws IllegalArgumentException if the snapshot is of another chip
   */
  void restore(ChipState snapshot);
}
