package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.layout.Layout;
import org.jspecify.annotations.Nullable;

/** Whole blocks of a scenario's chip. The layout is null for a reserved partition. */
public record PartitionSpec(String name, int offset, int sizeBytes, @Nullable Layout layout) {
  public static final String RESERVED = "reserved";

  public int end() {
    return offset + sizeBytes;
  }

  public boolean holdsData() {
    return layout != null;
  }

  public String layoutName() {
    return layout == null ? RESERVED : layout.name();
  }

  public PartitionSpec withLayout(Layout other) {
    return new PartitionSpec(name, offset, sizeBytes, other);
  }

  /** For messages: {@code partition "data" (fs, 1 MiB)}. */
  public String describe() {
    return "partition %s (%s, %s)"
        .formatted(Names.quote(name), layoutName(), Sizes.format(sizeBytes));
  }
}
