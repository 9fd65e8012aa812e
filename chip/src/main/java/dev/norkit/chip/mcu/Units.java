package dev.norkit.chip.mcu;

import dev.norkit.chip.McuPart;
import dev.norkit.chip.McuPart.Rewrite;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Matrix;
import dev.norkit.chip.internal.cells.Setup;
import dev.norkit.chip.internal.cells.TornRun;
import dev.norkit.chip.internal.cells.WeakBits;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Outcome;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The memory array of flash that limits writes, and may correct errors. */
final class Units extends Matrix {
  private final Spares spares;
  private final int unitBytes;
  private final int unitShift;
  private final int writesAllowed;
  private final Rewrite rewrite;
  private final @Nullable Ecc ecc;

  Units(Setup setup, McuPart part) {
    super(setup, setup.sizeBytes / part.writeUnit() * Spares.BYTES);
    unitBytes = part.writeUnit();
    unitShift = Integer.numberOfTrailingZeros(unitBytes);
    rewrite = part.rewrite();
    writesAllowed = rewrite == Rewrite.TWICE ? 2 : 1;
    ecc = part.ecc() ? new Ecc(unitBytes) : null;
    spares = new Spares(this, unitShift);
  }

  private Units(Units other) {
    super(other);
    unitBytes = other.unitBytes;
    unitShift = other.unitShift;
    rewrite = other.rewrite;
    writesAllowed = other.writesAllowed;
    ecc = other.ecc;
    spares = new Spares(this, unitShift);
  }

  @Override
  public Units twin() {
    return new Units(this);
  }

  /** Whether the units of a block must be read through {@link #readUnit}. */
  boolean needsCorrection(int block) {
    return ecc != null && !blocks.isPlain(block);
  }

  /** Reads one unit through its code, and says whether that could make sense of it. */
  boolean readUnit(int address, byte[] unit, long nanos) {
    read(address, unit, 0, unitBytes, unitShift, 0, nanos);
    return correct(unit, spares.senseCheck(address, nanos));
  }

  /** Whether programming the data would be one write too many. */
  boolean isUsedUp(int address, byte[] data) {
    if (rewrite == Rewrite.REFUSED && isAll(0, data)) {
      return false;
    }
    // The one assumption: a cut program whose unit still reads blank does not count.
    int whole = spares.wholeWrites(address);
    int writes = readsBlank(address) ? whole : Math.max(1, whole + spares.cutWrites(address));
    return writes >= writesAllowed;
  }

  /** Whether nothing has been programmed in a range of a block since its last erase. */
  boolean isFresh(int block, int start, int end) {
    return isSound(block, start, end) && cells.isBlank(start, end) && spares.areBlank(start, end);
  }

  /** Programs whole units of a range that {@link #isFresh}. */
  void programFresh(int address, byte[] data, int offset, int length) {
    cells.write(address, data, offset, length);
    spares.fill(ecc, address, data, offset, length, 1);
  }

  @Override
  public void program(int address, byte[] data) {
    int block = setup.blockAt(address);
    byte[] old = held(address);
    boolean tooMany = isUsedUp(address, data);
    boolean blank = readsBlank(address);
    int cut = spares.cutWrites(address);
    boolean overCut = cut > 0 && cut + spares.wholeWrites(address) >= writesAllowed;
    programCells(block, address, data);
    programCells(block, spares.addressOf(address), checkBytes(data));
    spares.count(address, 1, blank ? -cut : 0);
    if (tooMany && ecc != null) {
      spoilCode(ecc, address, old, data);
    } else if (tooMany || (overCut && setup.leavesWeakBits && !isAll(0, data))) {
      unsettle(address, data, tooMany);
    }
  }

  @Override
  public Supplier<String> tear(int address, byte[] data, Outcome outcome, Dice dice) {
    byte[] all =
        ByteBuffer.allocate(unitBytes + Spares.CHECK_BYTES).put(data).put(checkBytes(data)).array();
    int spare = spares.addressOf(address) - unitBytes;
    TornRun run = new TornRun(this, i -> i < unitBytes ? address + i : spare + i, all, dice);
    if (outcome == Outcome.FINISHED) {
      program(address, data);
      spares.count(address, -1, 0);
    }
    if (outcome != Outcome.UNTOUCHED) {
      spares.count(address, 0, 1);
      blocks.mar(setup.blockAt(address));
    }
    return run.tear(outcome, unitBytes);
  }

  @Override
  public void erase(int block) {
    super.erase(block);
    spares.erase(setup.geometry.blockStart(block), setup.blockEnds[block]);
  }

  @Override
  public void load(int address, byte[] bytes) {
    super.load(address, bytes);
    int start = address & -unitBytes;
    int end = bytes.length == 0 ? start : (address + bytes.length + unitBytes - 1) & -unitBytes;
    byte[] units = new byte[end - start];
    cells.read(start, units, 0, units.length);
    spares.fill(ecc, start, units, 0, units.length, 0);
  }

  @Override
  public void flipBit(int address, int bit) {
    super.flipBit(address, bit);
    blocks.mar(setup.blockAt(address));
  }

  /** Check bits go the way of their unit's data, but not so far as to agree with it. */
  @Override
  protected void afterTornErase(int block, byte[] old, CutPoint.Kind phase, Dice dice) {
    blocks.mar(block);
    boolean zeroing = phase == CutPoint.Kind.ERASE_ZEROING;
    int start = setup.geometry.blockStart(block);
    byte[] unit = new byte[unitBytes];
    for (int at = 0; at < old.length; at += unitBytes) {
      cells.read(start + at, unit, 0, unitBytes);
      if (!zeroing && zeroBits(unit) <= 1) {
        spares.erase(start + at, start + at + unitBytes);
      } else if (ecc != null && !Arrays.equals(unit, 0, unitBytes, old, at, at + unitBytes)) {
        int noise = zeroing && isAll(0, unit) ? 0 : dice.bits();
        int check = spares.check(start + at);
        spares.setCheck(start + at, zeroing ? check & noise : check | noise);
      }
    }
  }

  /** Leaves two check bits wrong, unless the unit was given what it held already. */
  private void spoilCode(Ecc code, int address, byte[] old, byte[] data) {
    if (!Arrays.equals(old, data)) {
      spares.setCheck(address, code.check(held(address), 0) ^ 0b11);
      blocks.mar(setup.blockAt(address));
    }
  }

  /** Makes two of the bits weak that should stay 1, or with {@code anyBit} two of any. */
  private void unsettle(int address, byte[] data, boolean anyBit) {
    Dice dice = new Dice(weak.draw(address));
    for (int left = 2; left > 0; left--) {
      int i = dice.below(unitBytes);
      weak.add(address + i, dice.oneOf(anyBit ? 0xFF : data[i] & 0xFF), WeakBits.Stage.TURNING);
    }
    blocks.mar(setup.blockAt(address));
  }

  private boolean readsBlank(int address) {
    byte[] unit = held(address);
    return correct(unit, spares.check(address)) && isAll(-1, unit);
  }

  private boolean correct(byte[] unit, int check) {
    int bit = ecc == null ? Ecc.SOUND : ecc.locate(unit, check);
    if (bit >= 0) {
      unit[bit / 8] ^= (byte) (1 << (bit % 8));
    }
    return bit != Ecc.UNREADABLE;
  }

  private byte[] checkBytes(byte[] data) {
    int check = ecc == null ? 0xFFFF : ecc.check(data, 0);
    return new byte[] {(byte) check, (byte) (check >> 8)};
  }

  private byte[] held(int address) {
    byte[] unit = new byte[unitBytes];
    cells.read(address, unit, 0, unitBytes);
    return unit;
  }

  private static boolean isAll(int value, byte[] bytes) {
    for (byte b : bytes) {
      if (b != value) {
        return false;
      }
    }
    return true;
  }

  private static int zeroBits(byte[] bytes) {
    int count = 0;
    for (byte b : bytes) {
      count += Integer.bitCount(~b & 0xFF);
    }
    return count;
  }
}
