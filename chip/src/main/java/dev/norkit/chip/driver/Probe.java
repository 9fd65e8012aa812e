package dev.norkit.chip.driver;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.PartBuilder;
import dev.norkit.chip.Parts;
import java.util.List;
import java.util.Optional;

/** Finds out which part is on a bus. */
final class Probe {
  private static final int CONTINUATION = 0x7F;
  private static final int ST = 0x20;

  /** The long pair comes first, as parts that decode fewer lines take it for the short one. */
  private static final List<Unlock> UNLOCKS =
      List.of(new Unlock(0x5555, 0x2AAA, 15), new Unlock(0x555, 0x2AA, 11));

  private record Unlock(int first, int second, int addressBits) {}

  private record Ids(int maker, int device, boolean continued) {}

  private final Bus bus;

  Probe(Bus bus) {
    this.bus = bus;
  }

  Part identify() {
    commands(UNLOCKS.get(0)).recover();
    // A chip that ignores the unlock cycles goes on showing its array, which may hold anything.
    Ids ids = readIds();
    Ids array = ids;
    Unlock unlock = UNLOCKS.get(0);
    for (int i = 0; i < UNLOCKS.size() && ids.equals(array); i++) {
      unlock = UNLOCKS.get(i);
      commands(unlock).autoselect();
      ids = readIds();
      commands(unlock).reset();
    }
    Optional<Part> known = builtIn(ids);
    if (known.isPresent() && !known.get().has(Feature.CFI)) {
      return known.get();
    }
    Optional<Part> described = describe(ids, unlock);
    // The IDs of a known part with another block map mean a relative of it, so believe the table.
    if (described.isPresent() && !known.map(Part::geometry).equals(described.map(Part::geometry))) {
      return described.get();
    }
    String unknown =
        String.format(
            "no known part has maker %02X and device %X, and the chip has no CFI table;"
                + " describe it as a Part and use Driver.open",
            ids.maker, ids.device);
    return known.orElseThrow(() -> new IllegalStateException(unknown));
  }

  private Ids readIds() {
    boolean continued = (bus.read(0) & 0xFF) == CONTINUATION;
    int base = continued ? 0x200 : 0;
    return new Ids(bus.read(base) & 0xFF, bus.read(base + 2), continued);
  }

  /** Matches maker and device together, as makers share device codes in x8. */
  private Optional<Part> builtIn(Ids ids) {
    return Parts.all().stream()
        .filter(part -> part.makerId() == ids.maker)
        .filter(part -> (part.deviceId() & bus.width().ones()) == ids.device)
        .filter(part -> part.has(Feature.CONTINUATION_ID) == ids.continued)
        .findFirst();
  }

  private Optional<Part> describe(Ids ids, Unlock unlock) {
    PartBuilder part =
        Part.builder(String.format("CFI %02X:%04X", ids.maker, ids.device))
            .makerId(ids.maker)
            .deviceId(ids.device)
            .unlock(unlock.first, unlock.second)
            .decodedAddressBits(unlock.addressBits)
            // Only ST promises what DQ2 does in a protected block.
            .dialect(ids.maker == ST ? Part.Dialect.ST : Part.Dialect.MACRONIX)
            .feature(Feature.CFI, true);
    commands(unlock).queryCfi();
    try {
      return new CfiReader(bus).complete(part);
    } finally {
      commands(unlock).reset();
    }
  }

  private Commands commands(Unlock unlock) {
    return new Commands(bus, unlock.first, unlock.second);
  }
}
