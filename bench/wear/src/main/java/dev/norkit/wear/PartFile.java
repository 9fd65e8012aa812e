package dev.norkit.wear;

import dev.norkit.wear.internal.part.PartFinder;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.text.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Finds a part by its built-in name, or reads a user's own from a TOML file. */
public final class PartFile {
  private PartFile() {}

  /**
   * The built-in part of that name, or else the part in that file.
   *
   * @param directory where a relative file name starts
   * @throws InputException naming the nearest part, or the mistake in the file
   */
  public static Part resolve(String nameOrFile, Path directory) throws IOException {
    return PartFinder.resolve(nameOrFile, directory);
  }
}
