package dev.norkit.cli.internal.image;

import dev.norkit.chip.InputException;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.image.Catalog.Item;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "rm", description = "Remove a file, directory or key from an image.")
public final class RmCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Parameters(index = "1", paramLabel = "PATH", description = "The file, directory or key.")
  String path;

  @Option(
      names = {"-R", "-r", "--recursive"},
      description = "Remove a directory with all that it holds.")
  boolean recursive;

  @Override
  public Integer call() throws IOException {
    image.edit(norkit, this::remove);
    return Exit.OK;
  }

  private void remove(Catalog catalog) {
    Item top = catalog.find(path);
    if (top.names().isEmpty()) {
      throw new InputException("the root cannot be removed; mkfs --force empties a volume");
    }
    List<Item> below = top.isDirectory() ? catalog.list(path, true) : List.of();
    if (!below.isEmpty() && !recursive) {
      throw new InputException(top.path() + ": is not empty; -r removes it with its contents");
    }
    for (int i = below.size() - 1; i >= 0; i--) {
      catalog.delete(below.get(i));
    }
    catalog.delete(top);
  }
}
