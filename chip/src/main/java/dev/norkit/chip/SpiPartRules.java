package dev.norkit.chip;

import static dev.norkit.chip.PartRules.checkEraseTime;
import static dev.norkit.chip.PartRules.checkTime;
import static dev.norkit.chip.PartRules.require;

import dev.norkit.chip.Part.Time;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.text.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What makes an SPI part consistent. */
final class SpiPartRules {
  private static final int MAX_PAGE_BYTES = 4096;
  private static final int MAX_LARGE_ERASES = 3;
  private static final long MAX_HERTZ = 1_000_000_000;
  private static final long MAX_DELAY_NANOS = 1_000_000_000;

  /** The opcodes that makers use for erases. All others mean something else, or might. */
  private static final Set<Integer> ERASE_OPCODES =
      Set.of(0x20, 0x40, 0x52, 0x81, 0xD7, 0xD8, 0xDB);

  private SpiPartRules() {}

  /** Returns the large erases that fit the blocks. */
  static List<LargeErase> check(SpiPartBuilder part) {
    PartRules.checkBasics(part.name, part.geometry, part.endurance);
    require(part.jedecId >>> 24 == 0, "the ID has three bytes, from 0x000000 to 0xFFFFFF");
    require(
        Integer.bitCount(part.pageBytes) == 1
            && part.pageBytes >= 2
            && part.pageBytes <= MAX_PAGE_BYTES,
        "a page is a power of two from 2 B to 4 KiB, not " + part.pageBytes + " B");
    PartRules.checkWhole(part.geometry, part.pageBytes, "pages");
    for (long hertz : new long[] {part.maxClockHertz, part.plainReadClockHertz}) {
      require(hertz >= 1000 && hertz <= MAX_HERTZ, "a clock limit must be from 1 kHz to 1 GHz");
    }
    checkTime("page program time", part.pageTime);
    checkTime("time for the first byte", part.firstByteTime);
    if (!part.nextByteTime.equals(new Time(0, 0))) {
      checkTime("time for each further byte", part.nextByteTime);
    }
    checkTime("status write time", part.statusWriteTime);
    checkErase(part.eraseOpcode, "block erase time", part.eraseTime);
    if (part.chipEraseTime != null) {
      checkEraseTime("chip erase time", part.chipEraseTime);
    }
    for (long nanos : part.delays.values()) {
      require(nanos >= 0 && nanos <= MAX_DELAY_NANOS, "a delay must be from 0 to 1s");
    }
    return fittingErases(part);
  }

  private static List<LargeErase> fittingErases(SpiPartBuilder part) {
    List<LargeErase> fitting = new ArrayList<>();
    for (LargeErase erase : part.largeErases.values()) {
      require(erase.sizeBytes() > 0, "an erase must cover at least one byte");
      checkErase(erase.opcode(), "time to erase " + Sizes.format(erase.sizeBytes()), erase.time());
      if (erase.opcode() != part.eraseOpcode && fits(part.geometry, erase.sizeBytes())) {
        fitting.add(erase);
      }
    }
    require(fitting.size() <= MAX_LARGE_ERASES, "a part has at most three erases above a block");
    return List.copyOf(fitting);
  }

  private static boolean fits(Geometry blocks, int size) {
    return blocks.sizeBytes() % size == 0
        && IntStream.range(0, blocks.blockCount())
            .allMatch(
                block ->
                    blocks.blockSize(block) < size
                        && blocks.blockStart(block) / size == (blocks.blockEnd(block) - 1) / size);
  }

  private static void checkErase(int opcode, String what, Time time) {
    require(
        ERASE_OPCODES.contains(opcode),
        String.format("an erase opcode is 20, 40, 52, 81, D7, D8 or DB, not %02X", opcode));
    checkEraseTime(what, time);
  }
}
