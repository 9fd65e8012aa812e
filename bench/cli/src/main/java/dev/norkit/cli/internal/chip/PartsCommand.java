package dev.norkit.cli.internal.chip;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.PartFile;
import dev.norkit.wear.input.Mtdparts;
import dev.norkit.wear.input.Mtdparts.Placed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
      return show(PartFile.resolve(partName, Path.of("")));
    }
    if (mtdparts != null) {
      throw new InputException("--mtdparts needs a part, as in: parts M29W800AB --mtdparts ...");
    }
    if (json) {
      Json.print(
          Json.object("parts", Parts.all().stream().map(PartSheet::json).toList()), norkit.out());
    } else {
      PartSheet.printList(Parts.all(), norkit.out());
    }
    return Exit.OK;
  }

  private int show(Part part) throws IOException {
    List<Placed> partitions = place(part.geometry());
    if (json) {
      Map<String, @Nullable Object> sheet = PartSheet.json(part);
      if (mtdparts != null) {
        sheet.put("partitions", partitions.stream().map(PartsCommand::json).toList());
      }
      Json.print(Json.object("parts", List.of(sheet)), norkit.out());
    } else {
      PartSheet.print(part, norkit.out());
      if (mtdparts != null) {
        print(partitions, part.geometry());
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

  private void print(List<Placed> partitions, Geometry chip) {
    Table table = new Table("<>><<").row("partition", "offset", "size", "blocks");
    List<String> remarks = new ArrayList<>();
    for (Placed partition : partitions) {
      table.row(
          partition.name(),
          Table.address(partition.offset()),
          Sizes.format(partition.sizeBytes()),
          partition.problems().isEmpty()
              ? chip.slice((int) partition.offset(), partition.sizeBytes())
              : "does not fit",
          partition.readOnly() ? "read-only" : "");
      String name = Names.quote(partition.name());
      partition.problems().forEach(problem -> remarks.add("error: " + name + " " + problem));
      partition.warnings().forEach(warning -> remarks.add("warning: " + name + ": " + warning));
      partitions.stream()
          .takeWhile(earlier -> !earlier.equals(partition))
          .filter(earlier -> overlap(earlier, partition))
          .findFirst()
          .ifPresent(
              other -> remarks.add("note: " + name + " overlaps " + Names.quote(other.name())));
    }
    norkit.println("");
    table.print(norkit.out());
    norkit.println("");
    remarks.forEach(norkit::println);
    if (partitions.stream().allMatch(partition -> partition.problems().isEmpty())) {
      norkit.println("Every partition starts and ends on a block boundary.");
    }
  }

  private static boolean overlap(Placed a, Placed b) {
    return Math.max(a.offset(), b.offset())
        < Math.min(a.offset() + a.sizeBytes(), b.offset() + b.sizeBytes());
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
