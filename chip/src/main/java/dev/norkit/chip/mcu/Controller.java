package dev.norkit.chip.mcu;

import dev.norkit.chip.FlashException;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.McuPart.Rewrite;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.internal.cells.Burst;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Die;
import dev.norkit.chip.internal.cells.Erasure;
import dev.norkit.chip.internal.cells.Matrix;
import dev.norkit.chip.internal.cells.Setup;
import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.model.Outcome;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A microcontroller's flash controller. It does one thing at a time, and suspends nothing. */
final class Controller extends Die {
  final McuPart part;
  private final Burst burst;
  private final Erasure erasure;

  Controller(Setup setup, McuPart part) {
    super(part.rewritable() ? new Matrix(setup, 0) : new Units(setup, part));
    this.part = part;
    burst = new Burst(this);
    erasure = new Erasure(this);
  }

  private Controller(Controller other) {
    super(other);
    part = other.part;
    burst = new Burst(this, other.burst);
    erasure = new Erasure(this, other.erasure);
  }

  void read(int address, byte[] buffer, int offset, int length) {
    stall();
    int shift = Integer.numberOfTrailingZeros(part.wordBytes());
    long start = now;
    long words = ((address + length - 1) >> shift) - (address >> shift) + 1L;
    tally.reads += words;
    now += words * part.readNanos();
    if (watchers.trace != null) {
      tell("read    %s B at 0x%06X", length, address);
    }
    for (int at = address, next; at < address + length; at = next) {
      int block = setup.blockAt(at);
      next = Math.min(address + length, setup.blockEnds[block]);
      if (matrix instanceof Units units && units.needsCorrection(block)) {
        readCorrected(units, at, buffer, offset + at - address, next - at, start);
      } else {
        matrix.read(at, buffer, offset + at - address, next - at, shift, 0, start);
      }
    }
  }

  /** Programs an aligned word, or an aligned part of one, and waits. The bytes become its own. */
  void program(int address, byte[] data) {
    stall();
    if (watchers.trace != null) {
      tell("program %s at 0x%06X", HexFormat.of().withUpperCase().formatHex(data), address);
    }
    if (matrix instanceof Units units && units.isUsedUp(address, data)) {
      tally.note(Mistake.Kind.TOO_MANY_WRITES, address);
      if (part.rewrite() == Rewrite.REFUSED) {
        throw new FlashException.Failed(
            "the controller refuses to program a write unit twice between erases", address);
      }
    }
    int raised = part.ecc() ? -1 : matrix.firstRaised(address, data, 0, data.length);
    if (raised >= 0) {
      tally.note(Mistake.Kind.ONE_OVER_ZERO, raised);
    }
    burst.start(address, data, data.length, part.programTime());
    stall();
  }

  /**
   * A shortcut that programs whole words in one step, where that provably leaves the same state as
   * {@link #program}, and with {@code readBack} a read, would for each.
   *
   * @return how many bytes it programmed, which may be zero
   */
  int programRun(int address, byte[] data, int offset, int length, boolean readBack) {
    int block = setup.blockAt(address);
    int count = Math.min(length, setup.blockEnds[block] - address) & -part.wordBytes();
    int words = count / part.wordBytes();
    if (count == 0
        || address % part.wordBytes() != 0
        || outage != null
        || nextEvent != NEVER
        || watchers.trace != null
        || watchers.want(cutPoints, words)) {
      return 0;
    } else if (matrix instanceof Units units && units.isFresh(block, address, address + count)) {
      units.programFresh(address, data, offset, count);
    } else if (!(matrix instanceof Units)
        && matrix.programmable(block, address, data, offset, count) == count) {
      matrix.cells.write(address, data, offset, count);
    } else {
      return 0;
    }
    long nanos = words * setup.nanos(part.programTime());
    matrix.blocks.programmed[block] += count;
    tally.programmedWords += count;
    tally.programNanos += nanos;
    tally.reads += readBack ? words : 0;
    cutPoints += words;
    now += nanos + (readBack ? words * part.readNanos() : 0);
    return count;
  }

  void startErase(int firstBlock, int blockCount, Time time) {
    stall();
    if (watchers.trace != null) {
      tell(
          "erase   %s at 0x%06X",
          blockCount == 1 ? "the block" : "all", setup.geometry.blockStart(firstBlock));
    }
    erasure.start(firstBlock, blockCount, time);
  }

  /** Whether the last erase failed. Asking clears the flag. */
  boolean takeEraseError() {
    boolean failed = erasure.state == Erasure.State.FAILED;
    if (failed) {
      erasure.stop();
    }
    return failed;
  }

  @Override
  public Controller twin() {
    return new Controller(this);
  }

  @Override
  public Erasure erasure() {
    return erasure;
  }

  @Override
  public long programmingNanos() {
    return burst.busyNanos();
  }

  @Override
  public boolean ready() {
    requirePower();
    return nextEvent == NEVER;
  }

  @Override
  public long nextVisibleEvent() {
    return Math.min(burst.nextEvent(), erasure.nextVisibleEvent());
  }

  @Override
  public void reschedule() {
    nextEvent = Math.min(burst.nextEvent(), erasure.nextEvent);
  }

  @Override
  protected void step() {
    if (burst.isRunning()) {
      burst.step();
    } else {
      erasure.step();
    }
  }

  @Override
  protected boolean interruptProgram(
      @Nullable Outcome outcome, Dice dice, List<Supplier<String>> wounds) {
    return burst.interrupt(outcome, dice, wounds);
  }

  /** Holds the processor until the operation in flight has ended, as any access to flash does. */
  private void stall() {
    if (!ready()) {
      advance(nextVisibleEvent() - now);
    }
    takeEraseError();
  }

  private void readCorrected(
      Units units, int address, byte[] buffer, int offset, int length, long nanos) {
    byte[] unit = new byte[part.writeUnit()];
    for (int at = address & -unit.length; at < address + length; at += unit.length) {
      if (!units.readUnit(at, unit, nanos)) {
        throw new FlashException.Unreadable("a double ECC error faults the read", at);
      }
      int from = Math.max(at, address);
      int end = Math.min(at + unit.length, address + length);
      System.arraycopy(unit, from - at, buffer, offset + from - address, end - from);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void tell(String format, Object what, int address) {
    Objects.requireNonNull(watchers.trace)
        .accept(String.format(Locale.ROOT, "%12d ns  " + format, now, what, address));
  }
}
