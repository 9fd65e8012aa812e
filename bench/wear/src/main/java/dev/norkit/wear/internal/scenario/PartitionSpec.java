package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.wear.internal.layout.RawLayout;
import dev.norkit.wear.internal.layout.VolumeLayout;
import dev.norkit.wear.layout.Layout;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whole blocks of a scenario's chip.
 *
 * @param layout null for a reserved partition
 * @param volume what {@code fs} and {@code store} get here, whichever layout it has now
 * @param follows whether it starts wherever the partition before it ends
 * @param takesRest whether it ends wherever the chip does
 */
public record PartitionSpec(
    String name,
    int offset,
    int sizeBytes,
    @Nullable Layout layout,
    VolumeOptions volume,
    boolean follows,
    boolean takesRest) {
  public static final String RESERVED = "reserved";

  public PartitionSpec {
    layout = layout instanceof VolumeLayout own ? own.with(volume) : layout;
  }

  /** A partition with a fixed place. */
  public PartitionSpec(String name, int offset, int sizeBytes, @Nullable Layout layout) {
    this(name, offset, sizeBytes, layout, VolumeOptions.DEFAULT, false, false);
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
    return new PartitionSpec(name, offset, sizeBytes, other, volume, follows, takesRest);
  }

  public PartitionSpec withVolume(VolumeOptions other) {
    return new PartitionSpec(name, offset, sizeBytes, layout, other, follows, takesRest);
  }

  /** Why its format cannot be used on a part, if it cannot. */
  public Optional<String> unsafeOn(FlashPart part) {
    boolean old = layout instanceof VolumeLayout && volume.formatVersion().orElse(0) == 1;
    return old && part.family() != FlashPart.Family.PARALLEL
        ? Optional.of(
            "format 1 is safe only on parallel NOR, and %s is none; use format 2"
                .formatted(part.name()))
        : Optional.empty();
  }

  PartitionSpec withSize(int bytes) {
    return new PartitionSpec(name, offset, bytes, layout, volume, follows, false);
  }

  PartitionSpec at(int otherOffset, int otherSize) {
    return new PartitionSpec(name, otherOffset, otherSize, layout, volume, follows, takesRest);
  }

  /** For messages: {@code partition "data" (fs, 1 MiB)}. */
  public String describe() {
    return "partition %s (%s, %s)"
        .formatted(Names.quote(name), layoutName(), Sizes.format(sizeBytes));
  }
}
