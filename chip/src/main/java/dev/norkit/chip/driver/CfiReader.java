package dev.norkit.chip.driver;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.PartBuilder;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads a part's block map and times from a chip that is in CFI mode. */
final class CfiReader {
  private static final int AMD_COMMAND_SET = 2;
  private static final int TOP_BOOT = 3;
  private static final int MAX_POWER = 20;

  /** The table has no suspend latency. This is above that of any part that norkit knows. */
  private static final Time SUSPEND_LATENCY = new Time(20_000, 100_000);

  private final Bus bus;

  CfiReader(Bus bus) {
    this.bus = bus;
  }

  /** Builds the part, unless the chip shows no table for the AMD command set. */
  Optional<Part> complete(PartBuilder part) {
    if (!spells(0x10, "QRY") || pair(0x13) != AMD_COMMAND_SET) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          part.geometry(geometry())
              .programTime(time(0x1F, 1000))
              .eraseTime(time(0x21, 1_000_000))
              .suspendLatency(SUSPEND_LATENCY)
              .build());
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException("the chip's CFI table is of no use: " + e.getMessage(), e);
    }
  }

  private Geometry geometry() {
    int regions = get(0x2C);
    int primary = pair(0x15);
    // A top-boot chip lists its regions as its bottom-boot twin does, and only a flag tells.
    boolean reversed = spells(primary, "PRI") && get(primary + 0xF) == TOP_BOOT;
    IntStream.Builder sizes = IntStream.builder();
    for (int i = 0; i < regions; i++) {
      int entry = 0x2D + 4 * (reversed ? regions - 1 - i : i);
      int size = Math.max(128, 256 * pair(entry + 2));
      for (int count = pair(entry) + 1; count > 0; count--) {
        sizes.add(size);
      }
    }
    return Geometry.of(sizes.build().toArray());
  }

  private Time time(int index, long unitNanos) {
    long typical = unitNanos << Math.min(get(index), MAX_POWER);
    return new Time(typical, typical << Math.min(get(index + 4), MAX_POWER));
  }

  private boolean spells(int index, String text) {
    return IntStream.range(0, text.length()).allMatch(i -> get(index + i) == text.charAt(i));
  }

  private int pair(int index) {
    return get(index) | get(index + 1) << 8;
  }

  private int get(int index) {
    return bus.read(2 * index) & 0xFF;
  }
}
