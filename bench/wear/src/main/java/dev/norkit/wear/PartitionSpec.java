package dev.norkit.wear;

import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.layout.Layout;
import org.jspecify.annotations.Nullable;

/** Whole blocks of a scenario's chip. The layout is null for a reserved partition. */
record PartitionSpec(String name, int offset, int sizeBytes, @Nullable Layout layout) {
  static final String RESERVED = "reserved";

  int end() {
    return offset + sizeBytes;
  }

  boolean holdsData() {
    return layout != null;
  }

  String layoutName() {
    return layout == null ? RESERVED : layout.name();
  }

  PartitionSpec withLayout(Layout other) {
    return new PartitionSpec(name, offset, sizeBytes, other);
  }

  /** For messages: {@code partition "data" (fs, 1 MiB)}. */
  String describe() {
    return "partition %s (%s, %s)"
        .formatted(Names.quote(name), layoutName(), Sizes.format(sizeBytes));
  }
}
