package dev.norkit.chip.spi;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.SpiPartBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Reads a part's size, erases and times from its basic SFDP table. */
final class SfdpReader {
  private static final int SIGNATURE = 0x50444653;

  /** The first revision's table, which has no times, no page size and no word of suspend. */
  private static final int SHORT_DWORDS = 9;

  private static final int LONG_DWORDS = 16;
  private static final Time ANY_ERASE = new Time(50_000_000, 10_000_000_000L);

  private final SpiBus bus;

  SfdpReader(SpiBus bus) {
    this.bus = bus;
  }

  /** Builds the part, unless the chip shows no table. */
  Optional<SpiPart> complete(SpiPartBuilder part) {
    int[] header = dwords(0, 4);
    // The first parameter header is always that of the basic table.
    int length = header[2] >>> 24;
    if (header[0] != SIGNATURE || length < SHORT_DWORDS) {
      return Optional.empty();
    }
    int[] table = dwords(header[3] & 0xFFFFFF, length < LONG_DWORDS ? SHORT_DWORDS : LONG_DWORDS);
    try {
      describeErases(part, table);
      part.delay(Delay.SUSPEND, 0);
      if (table.length == LONG_DWORDS) {
        describeTheRest(part, table);
      } else if ((table[0] & 4) == 0) {
        throw new IllegalArgumentException("the chip programs single bytes");
      }
      return Optional.of(part.build());
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException("the chip's SFDP table is of no use: " + e.getMessage(), e);
    }
  }

  private static void describeErases(SpiPartBuilder part, int[] table) {
    List<LargeErase> erases = new ArrayList<>();
    for (int type = 0; type < 4; type++) {
      int entry = table[7 + type / 2] >>> (16 * (type % 2));
      Time time = table.length == LONG_DWORDS ? SfdpField.erase(type).time(table) : ANY_ERASE;
      if ((entry & 0xFF) != 0 && (entry & 0xFF) < Integer.SIZE - 1) {
        erases.add(new LargeErase(1 << (entry & 0xFF), entry >> 8 & 0xFF, time));
      }
    }
    // With its top bit set, the size is a power of two from 512 MiB up.
    if (erases.isEmpty() || table[1] < 0) {
      throw new IllegalArgumentException("it lists no erase, or a size above 256 MiB");
    }
    erases.sort(Comparator.comparingInt(LargeErase::sizeBytes));
    LargeErase block = erases.remove(0);
    part.geometry(Geometry.uniform((table[1] / 8 + 1) / block.sizeBytes(), block.sizeBytes()))
        .eraseOpcode(block.opcode())
        .eraseTime(block.time());
    erases.forEach(erase -> part.largeErase(erase.sizeBytes(), erase.opcode(), erase.time()));
  }

  private static void describeTheRest(SpiPartBuilder part, int[] table) {
    part.pageBytes(1 << (table[10] >> 4 & 15))
        .pageTime(SfdpField.PAGE.time(table))
        .byteTimes(SfdpField.FIRST_BYTE.time(table), SfdpField.NEXT_BYTE.time(table));
    if (table[13] >= 0) {
      part.delay(Delay.WAKE, SfdpField.WAKE.nanos(table));
    }
    int opcodes = table[12] >>> 16;
    if (table[11] >= 0 && (opcodes == 0x757A || opcodes == 0xB030)) {
      part.dialect(opcodes == 0xB030 ? SpiPart.Dialect.MACRONIX : SpiPart.Dialect.WINBOND)
          .delay(Delay.SUSPEND, SfdpField.ERASE_SUSPEND.nanos(table))
          .delay(Delay.RESUMED_ERASE, SfdpField.RESUMED_ERASE.nanos(table));
    }
  }

  private int[] dwords(int address, int count) {
    byte[] command = {0x5A, (byte) (address >> 16), (byte) (address >> 8), (byte) address, 0};
    int[] dwords = new int[count];
    ByteBuffer.wrap(bus.transfer(command, 4 * count))
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer()
        .get(dwords);
    return dwords;
  }
}
