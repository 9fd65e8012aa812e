package dev.norkit.cli.internal.image;

import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.image.Inspection.Damage;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.util.ArrayList;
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

  @Option(
      names = "--accept-loss",
      description = "Give up what damage has destroyed, so that the rest can be used.")
  boolean acceptLoss;

  @Override
  public Integer call() throws IOException {
    if (acceptLoss) {
      image.rewriteDump(norkit, this::acceptLosses).forEach(norkit::note);
    }
    Dump dump = image.load(norkit);
    List<VolumeInfo> volumes = chosen(dump);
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

  private List<VolumeInfo> chosen(Dump dump) {
    return image.offset == null ? dump.volumes() : List.of(dump.at(image.offset));
  }

  /** Returns what was done, to be said once it is in the file. */
  private List<String> acceptLosses(Dump dump) {
    List<String> notes = new ArrayList<>();
    for (VolumeInfo volume : chosen(dump)) {
      Inspection before = Inspection.of(dump, volume);
      if (before.formatVersion() != 1 && !before.damage().isEmpty() && !before.blocks().isEmpty()) {
        image.requireWhole(dump, volume);
        Rescue.acceptLoss(dump.flash(volume), volume.kind());
        dump.seal(volume);
        List<Damage> left = Inspection.of(dump, volume).damage();
        before.damage().stream()
            .filter(damage -> !left.contains(damage))
            .forEach(damage -> notes.add("accepted: " + InspectionText.describe(damage)));
      }
    }
    return notes;
  }
}
