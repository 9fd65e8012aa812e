package dev.norkit.cli.internal.image;

import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

@Command(name = "wipe", description = "Remove every trace of deleted and overwritten data.")
public final class WipeCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Override
  public Integer call() throws IOException {
    image.rewrite(norkit, this::wipe);
    return Exit.OK;
  }

  private String wipe(Dump dump, VolumeInfo volume) {
    dump.requireFormat2(volume, "wipe");
    if (!dump.mount(volume, true).volume().wipe()) {
      throw new Finding(image.file + ": a block could not be cleared, so the image is unchanged");
    }
    return image.file + ": the " + dump.describe(volume) + " holds no old data";
  }
}
