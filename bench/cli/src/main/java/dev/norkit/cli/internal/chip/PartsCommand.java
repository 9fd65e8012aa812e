package dev.norkit.cli.internal.chip;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Parts;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.wear.PartFile;
import dev.norkit.wear.input.Mtdparts;
import dev.norkit.wear.input.Mtdparts.Placed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "parts", description = "List the parts, or show one and check partitions on it.")
public final class PartsCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Parameters(arity = "0..1", paramLabel = "PART", description = "A name or a part file.")
  @Nullable String partName;

  @Option(
      names = "--mtdparts",
      paramLabel = "STRING",
      description = "A Linux or U-Boot partition string to check against the part.")
  @Nullable String mtdparts;

  @Option(
      names = "--mtd-id",
      paramLabel = "ID",
      description = "The device to take, where the string has several.")
  @Nullable String mtdId;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    if (mtdId != null && mtdparts == null) {
      throw new InputException("--mtd-id picks a device from --mtdparts, which is missing");
    }
    if (partName != null) {
      return show(PartFile.resolveAny(partName, Path.of("")));
    }
    if (mtdparts != null) {
      throw new InputException("--mtdparts needs a part, as in: parts M29W800AB --mtdparts ...");
    }
    if (json) {
      Map<String, List<Object>> lists = new LinkedHashMap<>();
      for (FlashPart part : Parts.every()) {
        lists
            .computeIfAbsent(PartSheet.listKey(part.family()), key -> new ArrayList<>())
            .add(PartSheet.json(part));
      }
      Json.print(lists, norkit.out());
    } else {
      PartSheet.printList(norkit.out());
    }
    return Exit.OK;
  }

  private int show(FlashPart part) throws IOException {
    List<Placed> partitions = place(part.geometry());
    if (json) {
      Map<String, @Nullable Object> sheet = PartSheet.json(part);
      if (mtdparts != null) {
        sheet.put("partitions", partitions.stream().map(PartsCommand::json).toList());
      }
      Json.print(Json.object(PartSheet.listKey(part.family()), List.of(sheet)), norkit.out());
    } else {
      PartSheet.print(part, norkit.out());
      if (mtdparts != null) {
        norkit.println("");
        new PartitionSheet(partitions, part.geometry(), Set.of()).print(norkit);
      }
    }
    return partitions.stream().allMatch(p -> p.problems().isEmpty()) ? Exit.OK : Exit.FINDING;
  }

  private List<Placed> place(Geometry chip) {
    if (mtdparts == null) {
      return List.of();
    }
    Mtdparts parsed = Mtdparts.parse(mtdparts);
    parsed.warnings().forEach(norkit::note);
    return mtdId == null ? parsed.place(chip) : parsed.place(chip, mtdId);
  }

  private static Map<String, @Nullable Object> json(Placed partition) {
    return Json.object(
        "name", partition.name(),
        "offset", partition.offset(),
        "sizeBytes", partition.sizeBytes(),
        "readOnly", partition.readOnly(),
        "problems", partition.problems(),
        "warnings", partition.warnings());
  }
}
