package dev.norkit.chip.mcu;

import dev.norkit.chip.internal.cells.Cells;
import dev.norkit.chip.internal.cells.Matrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The hidden cells of each write unit. They lie after the last block, so they are copied, and their
 * check bits torn, as any cells are. The counts go down from FF, so that erased means none.
 *
 * <pre>
 * | check bits, 2 bytes | completed writes | cut writes |
 * </pre>
 *
 * <p>The methods take the addresses of units.
 */
final class Spares {
  static final int BYTES = 4;
  static final int CHECK_BYTES = 2;
  private static final int WHOLE_WRITES = 2;
  private static final int CUT_WRITES = 3;

  private final Matrix matrix;
  private final Cells cells;
  private final int unitShift;

  Spares(Matrix matrix, int unitShift) {
    this.matrix = matrix;
    this.cells = matrix.cells;
    this.unitShift = unitShift;
  }

  int addressOf(int unit) {
    return matrix.setup.sizeBytes + (unit >> unitShift) * BYTES;
  }

  int check(int unit) {
    return cells.get(addressOf(unit)) | cells.get(addressOf(unit) + 1) << 8;
  }

  /** The check bits as a read at some moment sees them. */
  int senseCheck(int unit, long nanos) {
    return matrix.sense(addressOf(unit), nanos) | matrix.sense(addressOf(unit) + 1, nanos) << 8;
  }

  void setCheck(int unit, int check) {
    cells.set(addressOf(unit), check);
    cells.set(addressOf(unit) + 1, check >> 8);
  }

  int wholeWrites(int unit) {
    return 0xFF - cells.get(addressOf(unit) + WHOLE_WRITES);
  }

  int cutWrites(int unit) {
    return 0xFF - cells.get(addressOf(unit) + CUT_WRITES);
  }

  /** Adds to the counts, which stop at 255. */
  void count(int unit, int whole, int cut) {
    cells.set(addressOf(unit) + WHOLE_WRITES, Math.max(0, 0xFF - wholeWrites(unit) - whole));
    cells.set(addressOf(unit) + CUT_WRITES, Math.max(0, 0xFF - cutWrites(unit) - cut));
  }

  boolean areBlank(int start, int end) {
    return cells.isBlank(addressOf(start), addressOf(end));
  }

  /** Sets the spares of some units solidly, to suit their data and a count of completed writes. */
  void fill(@Nullable Ecc ecc, int start, byte[] data, int offset, int length, int writes) {
    ByteBuffer spares =
        ByteBuffer.allocate((length >> unitShift) * BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = offset; at < offset + length; at += 1 << unitShift) {
      spares.putInt((ecc == null ? 0xFFFF : ecc.check(data, at)) | ~writes << (8 * WHOLE_WRITES));
    }
    cells.write(addressOf(start), spares.array(), 0, spares.capacity());
    matrix.weak.clear(addressOf(start), addressOf(start + length));
  }

  void erase(int start, int end) {
    cells.erase(addressOf(start), addressOf(end));
    matrix.weak.clear(addressOf(start), addressOf(end));
  }
}
