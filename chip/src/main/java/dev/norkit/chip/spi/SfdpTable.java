package dev.norkit.chip.spi;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.LargeErase;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** Works out the SFDP table of a part that has none from its maker. */
final class SfdpTable {
  /** Revision 1.6, with one table of 16 dwords that follows at once. */
  private static final byte[] HEADER = HexFormat.of().parseHex("53464450060100FF00060110100000FF");

  private static final int DWORDS = 16;
  private static final int SECTOR_BYTES = 4096;

  private SfdpTable() {}

  /** Empty unless all erases are uniform powers of two, as the basic table knows no others. */
  static byte[] of(SpiPart part) {
    Geometry blocks = part.geometry();
    List<LargeErase> erases = new ArrayList<>(part.largeErases());
    erases.add(0, new LargeErase(blocks.blockSize(0), part.eraseOpcode(), part.eraseTime(0)));
    if (IntStream.range(0, blocks.blockCount())
            .anyMatch(block -> blocks.blockSize(block) != blocks.blockSize(0))
        || erases.stream().anyMatch(erase -> Integer.bitCount(erase.sizeBytes()) != 1)) {
      return new byte[0];
    }
    boolean large = blocks.sizeBytes() > Command.SHORT_REACH;
    // One data line only, so no fast read is listed.
    int[] table = new int[DWORDS];
    table[0] = 0xFF80FFE3 | (part.pageBytes() >= 64 ? 4 : 0) | (large ? 1 << 17 : 0);
    table[1] = (int) (8L * blocks.sizeBytes() - 1);
    table[4] = 0xFFFFFFEE;
    table[5] = 0xFFFF;
    table[6] = 0xFFFF;
    putErases(table, erases);
    table[10] = 1 << 31 | Integer.numberOfTrailingZeros(part.pageBytes()) << 4;
    Time first = part.programTime(1);
    SfdpField.PAGE.put(table, part.programTime(part.pageBytes()));
    SfdpField.FIRST_BYTE.put(table, first);
    SfdpField.NEXT_BYTE.put(table, part.programTime(2).typicalNanos() - first.typicalNanos());
    SfdpField.CHIP.put(table, part.chipEraseTime().typicalNanos());
    putSuspend(table, part);
    table[13] = 0xB9 << 23 | 0xAB << 15 | 0xF7;
    SfdpField.WAKE.put(table, part.nanos(Delay.WAKE));
    table[14] = 0xFF000000;
    table[15] = 1 << 31 | 1 << 12 | 0x81 | (large ? 1 << 24 | 1 << 14 : 0);

    ByteBuffer bytes =
        ByteBuffer.allocate(HEADER.length + 4 * DWORDS).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(HEADER).asIntBuffer().put(table);
    return bytes.array();
  }

  private static void putErases(int[] table, List<LargeErase> erases) {
    for (int type = 0; type < erases.size(); type++) {
      LargeErase erase = erases.get(type);
      int entry = erase.opcode() << 8 | Integer.numberOfTrailingZeros(erase.sizeBytes());
      table[7 + type / 2] |= entry << (16 * (type % 2));
      SfdpField.erase(type).put(table, erase.time());
      if (erase.sizeBytes() == SECTOR_BYTES) {
        table[0] = (table[0] & 0xFFFF00FD) | erase.opcode() << 8;
      }
    }
  }

  private static void putSuspend(int[] table, SpiPart part) {
    table[11] = part.nanos(Delay.SUSPEND) == 0 ? 1 << 31 : 0;
    SfdpField.PROGRAM_SUSPEND.put(table, part.nanos(Delay.SUSPEND));
    SfdpField.ERASE_SUSPEND.put(table, part.nanos(Delay.SUSPEND));
    SfdpField.RESUMED_PROGRAM.put(table, part.nanos(Delay.RESUMED_PROGRAM));
    SfdpField.RESUMED_ERASE.put(table, part.nanos(Delay.RESUMED_ERASE));
    table[12] = part.dialect() == SpiPart.Dialect.MACRONIX ? 0xB030B030 : 0x757A757A;
  }
}
