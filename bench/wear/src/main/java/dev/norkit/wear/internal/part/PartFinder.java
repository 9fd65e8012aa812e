package dev.norkit.wear.internal.part;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Parts;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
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
public final class PartFinder {
  private static final int MAX_CHAIN = 8;

  /** The files being read, each of which is like the next. */
  private final List<Path> chain = new ArrayList<>();

  private PartFinder() {}

  /**
   * The built-in part of that name, or else the part in that file.
   *
   * @param directory where a relative file name starts
   * @throws InputException naming the nearest part, or the mistake in the file
   */
  public static FlashPart resolve(String nameOrFile, Path directory) throws IOException {
    return new PartFinder().find(nameOrFile, directory, InputException::new);
  }

  /** As {@link #resolve(String, Path)}; an unknown name is reported with the value's line. */
  public static FlashPart resolve(Value nameOrFile, Path directory) throws IOException {
    return new PartFinder().find(nameOrFile.text(), directory, nameOrFile::error);
  }

  private FlashPart find(String text, Path directory, Function<String, InputException> error)
      throws IOException {
    Optional<FlashPart> builtIn = Parts.findAny(text);
    if (builtIn.isPresent()) {
      return builtIn.get();
    }
    Path file;
    try {
      file = directory.resolve(text);
      file = Files.exists(file) ? file : directory.resolve(Names.trim(text).replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw error.apply(Names.quote(text) + " cannot be a file name here");
    }
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw error.apply(
          text.contains("/") || text.toLowerCase(Locale.ROOT).endsWith(".toml")
              ? "there is no part file " + file
              : Names.unknown("part", text, Parts.every().stream().map(FlashPart::name).toList()));
    }
    for (Path earlier : chain) {
      if (Files.isSameFile(earlier, file)) {
        throw error.apply(file + " is like itself, directly or through other files");
      }
    }
    if (chain.size() == MAX_CHAIN) {
      throw error.apply("the chain of part files is above the limit of " + MAX_CHAIN);
    }
    chain.add(file);
    return read(file);
  }

  private FlashPart read(Path file) throws IOException {
    Section root = Section.read(file).allow(PartReader.KEYS);
    Value like = root.find("like").orElse(null);
    FlashPart original =
        like == null ? null : find(like.text(), file.resolveSibling(""), like::error);
    return PartReader.read(file, root, original);
  }
}
