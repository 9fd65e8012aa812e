package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.TextReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the kinds of partition table apart by their content. */
final class TableFile {
  private static final int MAX_BYTES = 4 << 20;
  private static final byte[] COMPILED_DEVICETREE = {(byte) 0xD0, 0x0D, (byte) 0xFE, (byte) 0xED};

  /** A brace that is not a shell variable's, or a line that only a devicetree has. */
  private static final Pattern DEVICETREE =
      Pattern.compile(
          "^\\h*+(?:/dts-v1/|/delete-node/|#\\h*+include\\h*+[<\"]|(?!#).*?(?<!\\$)\\{)");

  private static final Pattern BARE_MTDPARTS =
      Pattern.compile("^(?:[^(]*:|\\h*+[\"']?)\\h*+(?:\\d\\w*+|-)(?:@\\w++)?(?:[(,;\"']|$)");
  private static final Pattern SETTING = Pattern.compile("\\h*+(?:[\\w.]++\\h*+=|setenv\\h).*");
  private static final Pattern PARTITION_MANAGER = Pattern.compile("^\\h++(?:end_)?address:");

  private TableFile() {}

  static PartitionTable read(Path file) throws IOException {
    byte[] head = head(file);
    if (EspBinary.isIn(head)) {
      return EspBinary.read(file.toString(), head);
    } else if (Arrays.equals(Arrays.copyOf(head, 4), COMPILED_DEVICETREE)) {
      throw new InputException(
          file + ": is a compiled devicetree; give its source, or what dtc -I dtb -O dts prints");
    }
    List<String> lines = lines(file);
    if (any(lines, DEVICETREE)) {
      return Devicetree.read(file, lines);
    }
    List<String> uncommented =
        lines.stream().filter(line -> !Names.trim(line).startsWith("#")).toList();
    if (any(uncommented, MtdpartsParser.PREFIX)) {
      return mtdparts(file, settingsOfMtdparts(uncommented));
    } else if (any(uncommented, EspCsv.ROW)) {
      return EspCsv.read(file.toString(), lines);
    } else if (any(uncommented, PARTITION_MANAGER)) {
      throw new InputException(
          file + ": looks like YAML for Nordic's Partition Manager, which norkit does not read");
    } else if (any(uncommented, BARE_MTDPARTS)) {
      return mtdparts(file, uncommented);
    }
    throw new InputException(
        file
            + ": has no partitions; expected an ESP-IDF table (nvs, data, nvs, 0x9000, 24K), a"
            + " devicetree source or an mtdparts string");
  }

  static List<String> lines(Path file) throws IOException {
    List<String> lines = new ArrayList<>();
    try (TextReader text = TextReader.open(file, MAX_BYTES)) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        lines.add(line);
      }
    }
    return lines;
  }

  private static byte[] head(Path file) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new InputException(file + ": is a directory, pipe or device; a table is a plain file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(EspBinary.HEAD_BYTES);
    }
  }

  /** Picks the lines that set mtdparts out of a configuration, with those that they wrap onto. */
  private static List<String> settingsOfMtdparts(List<String> lines) {
    List<String> picked = new ArrayList<>();
    boolean inside = false;
    for (String line : lines) {
      inside =
          MtdpartsParser.PREFIX.matcher(line).find()
              || (inside && !SETTING.matcher(line).matches());
      if (inside) {
        picked.add(line);
      }
    }
    return picked;
  }

  private static PartitionTable mtdparts(Path file, List<String> lines) {
    try {
      return Mtdparts.parse(String.join("\n", lines)).table();
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage());
    }
  }

  private static boolean any(List<String> lines, Pattern pattern) {
    return lines.stream().anyMatch(line -> pattern.matcher(line).find());
  }
}
