package dev.norkit.cli.internal.common;

import dev.norkit.chip.FlashPart;
import dev.norkit.wear.PartFile;
import dev.norkit.wear.input.Mtdparts;
import dev.norkit.wear.input.PartitionTable;
import dev.norkit.wear.input.PartitionTable.Device;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Parts and partition tables, as several commands are told of them. */
public final class Inputs {
  private Inputs() {}

  /** A part of any family, by its name or its file. */
  public static FlashPart part(String nameOrFile) throws IOException {
    return PartFile.resolveAny(nameOrFile, Path.of(""));
  }

  /** Reads a file, or an mtdparts string that stands in its place, and shows the warnings. */
  public static PartitionTable table(String fileOrString, Root norkit) throws IOException {
    PartitionTable table =
        isString(fileOrString)
            ? Mtdparts.parse(fileOrString).table()
            : PartitionTable.read(Path.of(fileOrString));
    table.warnings().forEach(norkit::note);
    return table;
  }

  /** Whether this is an mtdparts string, and not the name of a file. */
  public static boolean isString(String fileOrString) {
    return fileOrString.matches("(?is).*(mtdparts\\h*=|(^|[:,])\\h*(\\d\\w*|-)(@\\w+)?\\().*")
        && !new File(fileOrString).exists();
  }

  public static Device device(PartitionTable table, @Nullable String name) {
    return name == null ? table.device() : table.device(name);
  }
}
