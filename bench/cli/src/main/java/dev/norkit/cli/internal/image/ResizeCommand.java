package dev.norkit.cli.internal.image;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Inputs;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "resize", description = "Grow or shrink a volume in an image, with its data.")
public final class ResizeCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Parameters(
      index = "1",
      paramLabel = "SIZE",
      converter = SizeConverter.class,
      description = "The new size. The volume's start stays where it is.")
  long size;

  @Option(
      names = "--part",
      paramLabel = "PART",
      description = "The chip, for its blocks (default: more like the volume's last).")
  @Nullable String part;

  @Option(
      names = "--base",
      paramLabel = "ADDR",
      converter = SizeConverter.class,
      description = "With --part, the address that records give to the chip's first byte.")
  long base;

  @Option(names = "--force", description = "Grow even over blocks that hold data.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    if (size <= 0 || size > Geometry.MAX_SIZE_BYTES) {
      throw new InputException("a volume has from two blocks to 256 MiB");
    }
    Geometry chip = part == null ? null : Inputs.part(part).geometry();
    image.rewrite(norkit, (dump, volume) -> resize(dump, volume, chip));
    return Exit.OK;
  }

  private String resize(Dump dump, VolumeInfo volume, @Nullable Geometry chip) {
    dump.requireFormat2(volume, "resize");
    String name = image.file + ": the " + dump.describe(volume);
    Geometry old = volume.geometry();
    VolumeInfo resized;
    try {
      Geometry room = chip == null ? continued(old) : onChip(chip, dump.address(volume), old);
      resized = new VolumeInfo(volume.offset(), room.slice(0, (int) size), volume.kind());
      VolumeInfo larger = size > old.sizeBytes() ? resized : volume;
      refuseToLoseData(dump, larger, old.sizeBytes());
      ObjectLog.resize(dump.flash(larger), (int) size);
    } catch (StorageException.Full e) {
      throw new Finding(name + " does not fit in " + Sizes.format(size) + ", and is unchanged");
    } catch (IllegalArgumentException e) {
      throw new InputException(name + " cannot have " + Sizes.format(size) + ": " + e.getMessage());
    }
    if (chip == null && size > old.sizeBytes()) {
      norkit.note("taking the blocks to be " + resized.geometry() + "; --part checks that");
    }
    long free = dump.mount(resized, false).volume().freeBytes();
    return name + " now has " + Sizes.format(size) + "; " + Sizes.approximate(free) + " free";
  }

  /** The volume's blocks, and enough more like its last. */
  private Geometry continued(Geometry old) {
    int last = old.blockCount() - 1;
    long missing = Math.max(0, size - old.sizeBytes());
    int added = (int) ((missing + old.blockSize(last) - 1) / old.blockSize(last));
    return Geometry.of(
        IntStream.rangeClosed(0, last + added)
            .map(block -> old.blockSize(Math.min(block, last)))
            .toArray());
  }

  /** The chip's blocks from the volume's start on. */
  private Geometry onChip(Geometry chip, long address, Geometry old) {
    long start = address - base;
    if (start < 0 || start + Math.max(size, old.sizeBytes()) > chip.sizeBytes()) {
      throw new IllegalArgumentException(
          String.format("the chip lies from 0x%X to 0x%X", base, base + chip.sizeBytes()));
    }
    Geometry present = chip.slice((int) start, old.sizeBytes());
    if (!present.equals(old)) {
      throw new IllegalArgumentException("its blocks are " + old + ", but the chip's " + present);
    }
    return chip.slice((int) start, chip.sizeBytes() - (int) start);
  }

  private void refuseToLoseData(Dump dump, VolumeInfo grown, int oldBytes) {
    byte[] gained = dump.flash(grown).read(oldBytes, grown.geometry().sizeBytes() - oldBytes);
    for (int at = 0; !force && at < gained.length; at++) {
      if (gained[at] != (byte) 0xFF) {
        throw new IllegalArgumentException(
            String.format(
                "there is data at 0x%X; --force grows over it",
                dump.address(grown) + oldBytes + at));
      }
    }
  }
}
