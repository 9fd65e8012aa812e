package dev.norkit.cli.internal.image;

import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.cli.internal.image.Catalog.Item;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "ls", description = "List the files or keys in an image.")
public final class LsCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PATH",
      description = "A directory or file (default: the root).")
  String path = "";

  @Option(
      names = {"-R", "-r", "--recursive"},
      description = "List the directories below too.")
  boolean recursive;

  @Option(
      names = {"-l", "--long"},
      description = "Begin with the volume's kind, size, place and format.")
  boolean heading;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    ImageOptions.Opened opened = image.salvage(norkit, Catalog::all);
    int version = opened.catalog().volume().formatVersion();
    List<Item> items = opened.catalog().list(path, recursive);
    if (json) {
      Json.print(
          Json.object(
              "formatVersion", version, "entries", items.stream().map(LsCommand::json).toList()),
          norkit.out());
    } else {
      if (heading) {
        norkit.println(opened.title() + ", format " + version);
      }
      Table table = new Table("><<");
      for (Item item : items) {
        String name = recursive ? item.path() : item.names().get(item.names().size() - 1);
        table.row(
            item.isDirectory() ? "-" : item.size(),
            item.isDirectory() ? name + "/" : name,
            item.modified().map(Instant::toString).orElse(""));
      }
      table.print(norkit.out());
    }
    return opened.whole() ? Exit.OK : Exit.FINDING;
  }

  static Object json(Item item) {
    return Json.object(
        "path", item.path(),
        "directory", item.isDirectory(),
        "sizeBytes", item.size(),
        "modified", item.modified().map(Instant::toString).orElse(null));
  }
}
