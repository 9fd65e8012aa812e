package dev.norkit.cli.internal.image;

import dev.norkit.chip.InputException;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.image.Catalog.Item;
import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "cat", description = "Print a file or a key's value from an image.")
public final class CatCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Parameters(index = "1", paramLabel = "PATH", description = "The file or key.")
  String path;

  @Override
  public Integer call() throws IOException {
    try {
      print(image.read(norkit).catalog());
    } catch (StorageException.Damaged e) {
      throw image.damaged(e);
    }
    return Exit.OK;
  }

  private void print(Catalog catalog) throws IOException {
    Item file = catalog.find(path);
    if (file.isDirectory()) {
      throw new InputException(file.path() + ": is a directory; ls lists it");
    }
    // All is checked before any is printed, as a pipe's reader would not see the exit status.
    Salvage contents = new Salvage(catalog, file);
    if (!contents.isWhole()) {
      throw new Finding(
          file.path() + " is damaged: " + contents.describeLoss() + "; extract saves the rest");
    }
    contents.copyTo((position, data, length) -> norkit.out().write(data, 0, length));
  }
}
