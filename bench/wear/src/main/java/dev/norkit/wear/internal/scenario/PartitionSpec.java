package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.internal.layout.RawLayout;
import dev.norkit.wear.layout.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Whole blocks of a scenario's chip.
 *
 * @param layout null for a reserved partition
 * @param follows whether it starts wherever the partition before it ends
 * @param takesRest whether it ends wherever the chip does
 */
public record PartitionSpec(
    String name,
    int offset,
    int sizeBytes,
    @Nullable Layout layout,
    boolean follows,
    boolean takesRest) {
  public static final String RESERVED = "reserved";

  /** A partition with a fixed place. */
  public PartitionSpec(String name, int offset, int sizeBytes, @Nullable Layout layout) {
    this(name, offset, sizeBytes, layout, false, false);
  }

  public int end() {
    return offset + sizeBytes;
  }

  public boolean holdsData() {
    return layout != null;
  }

  public boolean isRaw() {
    return layout instanceof RawLayout;
  }

  public boolean holdsFiles() {
    return holdsData() && !isRaw();
  }

  public boolean levelsWear() {
    return layout != null && layout.levelsWear();
  }

  public String layoutName() {
    return layout == null ? RESERVED : layout.name();
  }

  public PartitionSpec withLayout(@Nullable Layout other) {
    return new PartitionSpec(name, offset, sizeBytes, other, follows, takesRest);
  }

  PartitionSpec withSize(int bytes) {
    return new PartitionSpec(name, offset, bytes, layout, follows, false);
  }

  PartitionSpec at(int otherOffset, int otherSize) {
    return new PartitionSpec(name, otherOffset, otherSize, layout, follows, takesRest);
  }

  /** For messages: {@code partition "data" (fs, 1 MiB)}. */
  public String describe() {
    return "partition %s (%s, %s)"
        .formatted(Names.quote(name), layoutName(), Sizes.format(sizeBytes));
  }
}
