package dev.norkit.cli.internal.image;

import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(name = "fsck", description = "Check every record in an image; show space and wear.")
public final class FsckCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    Dump dump = image.load(norkit);
    List<VolumeInfo> volumes =
        image.offset == null ? dump.volumes() : List.of(dump.at(image.offset));
    List<Inspection> results = volumes.stream().map(volume -> Inspection.of(dump, volume)).toList();
    boolean clean = results.stream().allMatch(result -> result.damage().isEmpty());
    if (json) {
      Json.print(
          Json.object("clean", clean, "volumes", results.stream().map(Inspection::json).toList()),
          norkit.out());
    } else {
      for (int i = 0; i < results.size(); i++) {
        if (i > 0) {
          norkit.println("");
        }
        new InspectionText(results.get(i), norkit).print(dump.describe(volumes.get(i)));
      }
    }
    return clean ? Exit.OK : Exit.FINDING;
  }
}
