package dev.norkit.cli.internal.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.fs.Upgrade;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeKind;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(name = "upgrade", description = "Rewrite a format 1 volume in an image as format 2.")
public final class UpgradeCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Override
  public Integer call() throws IOException {
    image.rewrite(norkit, this::upgrade);
    return Exit.OK;
  }

  private String upgrade(Dump dump, VolumeInfo volume) {
    String name = image.file + ": the " + dump.describe(volume);
    if (dump.formatVersion(volume) != 1) {
      dump.mount(volume, false);
      return name + " is format 2 already";
    }
    Flash flash = dump.flash(volume);
    try {
      Upgrade.copy(flash, flash);
    } catch (StorageException.Full e) {
      throw new Finding(
          name
              + " does not fit in format 2, and is unchanged\n"
              + (volume.kind() == VolumeKind.SECTORS
                  ? "There must be room for all its sectors; Upgrade.copy can move it to a larger"
                      + " partition."
                  : "Make room with rm, or extract it and mkfs a larger volume."));
    } catch (StorageException.Damaged e) {
      throw new Finding(
          name
              + " is damaged, and is unchanged: "
              + e.getMessage()
              + "\nRemove or replace what fsck names, or extract the rest and mkfs a new volume.");
    } catch (IllegalArgumentException e) {
      throw new Finding(name + " cannot be format 2, and is unchanged: " + e.getMessage());
    }
    dump.seal(volume);
    long free = dump.mount(volume, false).volume().freeBytes();
    return name + " is now format 2; " + Sizes.approximate(free) + " free";
  }
}
