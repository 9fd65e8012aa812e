package dev.norkit.wear;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.wear.internal.part.PartFinder;
import java.io.IOException;
import java.nio.file.Path;

/** Finds a part by its built-in name, or reads a user's own from a TOML file. */
public final class PartFile {
  private PartFile() {}

  /**
   * The built-in part of that name, or else the part in that file.
   *
   * @param directory where a relative file name starts
   * @throws InputException naming the nearest part, or the mistake in the file
   */
  public static FlashPart resolveAny(String nameOrFile, Path directory) throws IOException {
    return PartFinder.resolve(nameOrFile, directory);
  }

  /** As {@link #resolveAny}, for a part that must be parallel NOR. */
  public static Part resolve(String nameOrFile, Path directory) throws IOException {
    FlashPart part = resolveAny(nameOrFile, directory);
    if (part instanceof Part parallel) {
      return parallel;
    }
    throw new InputException(part.name() + " is not a parallel part");
  }
}
