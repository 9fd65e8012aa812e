package dev.norkit.wear.internal.part;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.FlashPart.Family;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.Part;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the family of a part file, and hands its keys to that family's reader. */
public final class PartReader {
  public static final List<String> KEYS =
      Stream.of(Family.values()).flatMap(family -> keysOf(family).stream()).distinct().toList();

  private static final List<String> TABLES =
      List.of("erase_time_by_size", "large_erases", "features", "delays", "currents");

  private PartReader() {}

  static FlashPart read(Path file, Section root, @Nullable FlashPart original) {
    TABLES.forEach(
        table -> root.find(table).ifPresent(value -> value.section().refuseTopLevel(KEYS)));
    Family family = family(root, original);
    for (String key : root.keys()) {
      if (Names.match(key, keysOf(family)).isEmpty()) {
        Family owner =
            Stream.of(Family.values())
                .filter(other -> Names.match(key, keysOf(other)).isPresent())
                .findFirst()
                .orElseThrow();
        throw root.get(key)
            .error(
                "only a part of family \""
                    + PartKeys.key(owner)
                    + "\" has this key, and this one is \""
                    + PartKeys.key(family)
                    + "\"; see like and family");
      }
    }
    PartKeys keys = new PartKeys(file, root, original);
    return switch (family) {
      case PARALLEL -> new ParallelReader(keys, (Part) original).read();
      case SPI -> new SpiReader(keys, (SpiPart) original).read();
      case MCU -> McuReader.read(keys, (McuPart) original);
    };
  }

  private static Family family(Section root, @Nullable FlashPart original) {
    Value stated = root.find("family").orElse(null);
    if (stated == null) {
      return original == null ? Family.PARALLEL : original.family();
    }
    Family family = PartKeys.choice(stated, Family.values());
    if (original != null && original.family() != family) {
      throw stated.error(
          original.name()
              + ", which this part is like, is \""
              + PartKeys.key(original.family())
              + "\"");
    }
    return family;
  }

  private static List<String> keysOf(Family family) {
    return switch (family) {
      case PARALLEL -> ParallelReader.KEYS;
      case SPI -> SpiReader.KEYS;
      case MCU -> McuReader.KEYS;
    };
  }
}
