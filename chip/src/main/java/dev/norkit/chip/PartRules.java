package dev.norkit.chip;

import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;

/** What makes a parallel part consistent, and the rules that other families share with it. */
final class PartRules {
  private static final int MAX_BLOCKS = 65_536;
  private static final int MAX_NAME_LENGTH = 64;
  private static final int MAX_CFI_REGIONS = 8;
  private static final long MIN_ERASE_NANOS = 10_000;
  private static final long HOUR_NANOS = 3_600_000_000_000L;

  private PartRules() {}

  /** Returns the geometry, which a consistent part is known to have. */
  static Geometry check(PartBuilder part) {
    Geometry geometry = part.geometry;
    if (geometry == null) {
      throw new InputException("the part has no block map");
    }
    checkBasics(part.name, geometry, part.endurance);
    require(part.makerId >>> 8 == 0, "the part needs a maker ID from 0x00 to 0xFF");
    require(part.deviceId >>> 16 == 0, "the part needs a device ID from 0x0000 to 0xFFFF");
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

  /** What holds for a part of any family. */
  static void checkBasics(String name, Geometry geometry, int endurance) {
    require(
        !name.isBlank() && name.length() <= MAX_NAME_LENGTH && Names.printable(name).equals(name),
        "a part's name must be 1 to " + MAX_NAME_LENGTH + " printable characters");
    require(geometry.blockCount() <= MAX_BLOCKS, "a part has at most " + MAX_BLOCKS + " blocks");
    require(endurance > 0, "the endurance must be at least one cycle");
  }

  static void checkWhole(Geometry geometry, int unitBytes, String units) {
    for (int block = 0; block < geometry.blockCount(); block++) {
      if (geometry.blockSize(block) % unitBytes != 0) {
        throw new InputException(
            String.format(
                "a block of %s is not a whole number of %s of %s",
                Sizes.format(geometry.blockSize(block)), units, Sizes.format(unitBytes)));
      }
    }
  }

  /** An erase time scaled by a factor, and kept within what a part may have. */
  static Time times(Time time, double factor) {
    return new Time(scale(time.typicalNanos(), factor), scale(time.maxNanos(), factor));
  }

  private static long scale(long nanos, double factor) {
    return Math.max(MIN_ERASE_NANOS, Math.min(10 * HOUR_NANOS, Math.round(nanos * factor)));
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
      checkEraseTime("block erase time", part.eraseTimeOf(geometry.blockSize(block)));
    }
    if (part.acceleratedProgramTime != null) {
      checkTime("accelerated program time", part.acceleratedProgramTime);
    }
    if (part.chipEraseTime != null) {
      checkEraseTime("chip erase time", part.chipEraseTime);
    }
    require(
        part.eraseWindowNanos >= 0 && part.eraseWindowNanos <= 1_000_000_000,
        "the window for more blocks must be from 0 to 1s");
  }

  static void checkEraseTime(String what, Time time) {
    checkTime(what, time);
    if (time.typicalNanos() < MIN_ERASE_NANOS) {
      throw new InputException("the " + what + " must be at least 10us");
    }
  }

  static void checkTime(String what, Time time) {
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

  static void require(boolean holds, String problem) {
    if (!holds) {
      throw new InputException(problem);
    }
  }
}
