package dev.norkit.chip;

import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;

/** What makes a part consistent. */
final class PartRules {
  private static final int MAX_BLOCKS = 65_536;
  private static final int MAX_NAME_LENGTH = 64;
  private static final int MAX_CFI_REGIONS = 8;
  private static final long HOUR_NANOS = 3_600_000_000_000L;

  private PartRules() {}

  /** Returns the geometry, which a consistent part is known to have. */
  static Geometry check(PartBuilder part) {
    require(
        !part.name.isBlank()
            && part.name.length() <= MAX_NAME_LENGTH
            && Names.printable(part.name).equals(part.name),
        "a part's name must be 1 to " + MAX_NAME_LENGTH + " printable characters");
    Geometry geometry = part.geometry;
    if (geometry == null) {
      throw new InputException("the part has no block map");
    }
    require(geometry.blockCount() <= MAX_BLOCKS, "a part has at most " + MAX_BLOCKS + " blocks");
    require(part.makerId >>> 8 == 0, "the part needs a maker ID from 0x00 to 0xFF");
    require(part.deviceId >>> 16 == 0, "the part needs a device ID from 0x0000 to 0xFFFF");
    require(part.endurance > 0, "the endurance must be at least one cycle");
    require(
        !part.speedGrades.isEmpty()
            && part.speedGrades.stream().allMatch(nanos -> nanos >= 1 && nanos <= 1000),
        "the part needs a bus cycle time, and each must be from 1 to 1000 ns");
    require(
        !part.features.contains(Feature.ACCELERATED_PROGRAM)
            || part.features.contains(Feature.UNLOCK_BYPASS),
        "accelerated program works through unlock bypass; have both, or drop accelerated program");
    checkUnlock(part);
    checkTimes(part, geometry);
    if (part.features.contains(Feature.CFI)) {
      checkCfi(geometry);
    }
    return geometry;
  }

  private static void checkUnlock(PartBuilder part) {
    int bits = part.decodedAddressBits;
    require(bits >= 1 && bits <= 27, "commands decode from 1 to 27 address lines, not " + bits);
    require(part.unlock1 != part.unlock2, "the two unlock addresses must differ");
    if ((part.unlock1 | part.unlock2) >>> bits != 0) {
      throw new InputException(
          String.format(
              "the unlock addresses 0x%X and 0x%X do not fit the %d decoded address lines",
              part.unlock1, part.unlock2, bits));
    }
  }

  private static void checkTimes(PartBuilder part, Geometry geometry) {
    checkTime("x16 program time", part.wordProgramTime);
    checkTime("x8 program time", part.byteProgramTime);
    checkTime("suspend latency", part.suspendLatency);
    for (int block = 0; block < geometry.blockCount(); block++) {
      Time time = part.eraseTimeOf(geometry.blockSize(block));
      checkTime("block erase time", time);
      require(time.typicalNanos() >= 10_000, "the block erase time must be at least 10us");
    }
    if (part.acceleratedProgramTime != null) {
      checkTime("accelerated program time", part.acceleratedProgramTime);
    }
    if (part.chipEraseTime != null) {
      checkTime("chip erase time", part.chipEraseTime);
      require(
          part.chipEraseTime.typicalNanos() >= 10_000, "the chip erase time must be at least 10us");
    }
    require(
        part.eraseWindowNanos >= 0 && part.eraseWindowNanos <= 1_000_000_000,
        "the window for more blocks must be from 0 to 1s");
  }

  private static void checkTime(String what, Time time) {
    if (time.equals(PartBuilder.UNSET)) {
      throw new InputException("the part has no " + what);
    } else if (time.typicalNanos() <= 0 || time.typicalNanos() > 10 * HOUR_NANOS) {
      throw new InputException("the " + what + " must be above zero and at most 10h");
    } else if (time.maxNanos() < time.typicalNanos() || time.maxNanos() > 10 * HOUR_NANOS) {
      throw new InputException("the maximum " + what + " must be from the typical one to 10h");
    }
  }

  private static void checkCfi(Geometry geometry) {
    int regions = 0;
    for (int block = 0; block < geometry.blockCount(); block++) {
      int size = geometry.blockSize(block);
      if (size != 128 && (size % 256 != 0 || size > 0xFFFF * 256)) {
        throw new InputException(
            "CFI cannot describe a block of "
                + Sizes.format(size)
                + "; use a multiple of 256 B below 16 MiB, or turn CFI off");
      }
      regions += block == 0 || size != geometry.blockSize(block - 1) ? 1 : 0;
    }
    require(
        regions <= MAX_CFI_REGIONS,
        "the CFI table holds "
            + MAX_CFI_REGIONS
            + " runs of equal blocks; use fewer, or turn CFI off");
  }

  private static void require(boolean holds, String problem) {
    if (!holds) {
      throw new InputException(problem);
    }
  }
}
