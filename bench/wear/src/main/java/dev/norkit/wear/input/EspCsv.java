package dev.norkit.wear.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.input.PartitionTable.Device;
import dev.norkit.wear.input.PartitionTable.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads ESP-IDF's CSV table, and places the rows with no offset as its build does. */
final class EspCsv {
  /** A name, a type and three more cells, which no mtdparts string looks like. */
  static final Pattern ROW =
      Pattern.compile(
          "(?i)^[^,;|(:]*?([,;\\t|])[\" ]*+(?:[a-z_]++|0x\\p{XDigit}{1,2}|\\d{1,3})[\" ]*+(?:\\1[^,;|(]*?){3}"
              + "|,\\h*+(?:app|data)\\h*+,");

  private static final List<String> COLUMNS =
      List.of("name", "type", "subtype", "offset", "size", "flags");
  private static final List<String> FLAGS = List.of("encrypted", "readonly");
  private static final int SECTOR_BYTES = 0x1000;
  private static final int APP_ALIGNMENT = 0x10000;
  private static final int MIN_CELLS = 5;
  private static final int MAX_ROWS = 95;
  private static final long ADDRESS_LIMIT = 1L << 32;

  private final List<Partition> partitions = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Where the last row ended, or 0 before the first. */
  private long end;

  private EspCsv() {}

  static PartitionTable read(String file, List<String> lines) {
    EspCsv table = new EspCsv();
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      try {
        table.line(lines.get(i));
      } catch (InputException e) {
        throw new InputException(file, i + 1L, String.valueOf(e.getMessage()));
      }
      String place = file + ":" + (i + 1) + ": ";
      table.warnings.forEach(warning -> warnings.add(place + warning));
      table.warnings.clear();
    }
    if (table.partitions.isEmpty()) {
      throw new InputException(
          file + ": has no partitions; a row is like nvs, data, nvs, 0x9000, 24K");
    }
    return new PartitionTable(
        List.of(new Device(EspTypes.DEVICE, table.partitions)), warnings, false);
  }

  private void line(String line) {
    String row = withoutComment(line);
    List<String> cells = cells(row);
    if (row.chars().filter(c -> c == '"').count() % 2 != 0 && !cells.get(0).isEmpty()) {
      throw new InputException("a quote is not closed on its line");
    }
    if (cells.stream().allMatch(String::isEmpty) || isHeading(cells)) {
      return;
    } else if (!row.equals(line)) {
      warnings.add("ESP-IDF takes a comment only on a line of its own");
    }
    if (row.contains("$")) {
      throw new InputException(
          Names.quote(cells.stream().filter(cell -> cell.contains("$")).findFirst().orElseThrow())
              + " has a variable; put its value in");
    } else if (cells.size() < MIN_CELLS || cells.get(0).isEmpty() || cells.get(4).isEmpty()) {
      throw new InputException(
          "a row needs name, type, subtype, offset, size; only subtype and offset may be blank");
    } else if (cells.stream().skip(COLUMNS.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw new InputException("a row ends with its flags, which are joined with a colon");
    } else if (partitions.size() == MAX_ROWS) {
      throw new InputException("a table holds at most " + MAX_ROWS + " partitions");
    }
    row(cells);
  }

  /** Takes the separator and the quotes of a spreadsheet too. */
  private static List<String> cells(String line) {
    return Stream.of(",", ";", "[\t|]")
        .map(separator -> line.replace("\"", "").split(separator, -1))
        .filter(cells -> cells.length >= MIN_CELLS)
        .findFirst()
        .map(Arrays::stream)
        .orElseGet(() -> Arrays.stream(line.replace("\"", "").split("[,;]", -1)))
        .map(Names::trim)
        .toList();
  }

  /**
   * A # starts a comment at the start of a line or after a row, and elsewhere is part of a name.
   */
  private static String withoutComment(String line) {
    int mark = line.indexOf('#');
    if (mark < 0) {
      return line;
    }
    List<String> before = cells(line.substring(0, mark));
    return before.size() >= MIN_CELLS || before.equals(List.of(""))
        ? line.substring(0, mark)
        : line;
  }

  /** A line of column names, or a title: words with no number or type, above the first row. */
  private boolean isHeading(List<String> cells) {
    List<String> words = cells.stream().filter(cell -> !cell.isEmpty()).map(EspCsv::lower).toList();
    if (words.containsAll(List.of("name", "type", "size"))) {
      if (words.indexOf("name") != 0 || words.indexOf("type") != 1 || words.indexOf("size") != 4) {
        throw new InputException("the columns must be " + String.join(", ", COLUMNS));
      }
      return true;
    }
    return partitions.isEmpty()
        && words.size() < 3
        && words.stream()
            .noneMatch(word -> word.matches(".*\\b0x.*|(.*\\s)?(app|data)\\s.*\\d.*|app|data"));
  }

  private void row(List<String> cells) {
    String name = name(cells.get(0));
    int type = type(cells.get(1));
    String kind = kind(type, lower(cells.get(2)));
    boolean primary =
        kind.equals(EspTypes.name(type, 0))
            && type >= EspTypes.BOOTLOADER
            && type <= EspTypes.PARTITION_TABLE;
    String offsetCell = cells.get(3);
    String sizeCell = cells.get(4);
    if (type == EspTypes.PARTITION_TABLE) {
      offsetCell = primary && !isGiven(offsetCell) ? "" + EspTypes.TABLE_OFFSET : offsetCell;
      sizeCell = isGiven(sizeCell) ? sizeCell : "" + SECTOR_BYTES;
    } else if (primary && !(isGiven(offsetCell) && isGiven(sizeCell))) {
      warnings.add(Names.quote(name) + " is left out, as the build's settings give its place");
      return;
    }
    if (!isGiven(sizeCell)) {
      throw new InputException(
          Names.quote(name) + " takes its size from the build's settings; write the size in");
    }
    long offset = primary ? number(offsetCell) : offset(offsetCell, type);
    long size =
        sizeCell.startsWith("-") ? number(sizeCell.substring(1)) - offset : number(sizeCell);
    if (size <= 0) {
      throw new InputException(
          String.format("%s at 0x%X would be empty", Names.quote(name), offset));
    } else if (type == EspTypes.APP && size % SECTOR_BYTES != 0) {
      throw new InputException("an app's size is a multiple of 4K, which " + sizeCell + " is not");
    }
    end = primary ? end : offset + size;
    boolean readOnly = cells.size() > 5 && flags(cells.get(5)).contains("readonly");
    partitions.add(new Partition(name, offset, OptionalLong.of(size), readOnly, kind));
  }

  private String name(String written) {
    byte[] bytes = written.getBytes(UTF_8);
    String name = EspTypes.partitionName(Arrays.copyOf(bytes, EspTypes.NAME_BYTES));
    if (partitions.stream().anyMatch(other -> other.name().equals(name))) {
      throw new InputException("the name " + Names.quote(name) + " comes twice");
    } else if (!name.equals(written)) {
      warnings.add("ESP-IDF keeps 16 bytes of a name, so this one is " + Names.quote(name));
    }
    return name;
  }

  private static int type(String cell) {
    if (cell.matches("\\d.*")) {
      return Sizes.parse(cell, 0xFE);
    }
    return Names.match(cell, EspTypes.TYPES)
        .map(EspTypes.TYPES::indexOf)
        .orElseThrow(() -> new InputException(Names.unknown("type", cell, EspTypes.TYPES)));
  }

  /** Any word passes as a subtype, since a project's components may add their own. */
  private static String kind(int type, String subtype) {
    if (subtype.matches("\\d.*")) {
      return EspTypes.name(type, Sizes.parse(subtype, 0xFF));
    } else if (subtype.isEmpty() && type == EspTypes.APP) {
      throw new InputException("an app needs a subtype, such as factory or ota_0");
    }
    return EspTypes.name(type) + "/" + (subtype.isEmpty() ? "undefined" : subtype);
  }

  private long offset(String cell, int type) {
    int alignment = type == EspTypes.APP ? APP_ALIGNMENT : SECTOR_BYTES;
    long afterTable = EspTypes.TABLE_OFFSET + SECTOR_BYTES;
    if (cell.isEmpty()) {
      return ((end == 0 ? afterTable : end) + alignment - 1) / alignment * alignment;
    }
    long offset = number(cell);
    if (offset % alignment != 0) {
      throw new InputException(
          String.format("the offset 0x%X must be a multiple of 0x%X", offset, alignment));
    } else if (offset < end) {
      throw new InputException(
          String.format(
              "the offset 0x%X overlaps the row before, which ends at 0x%X", offset, end));
    } else if (offset < afterTable) {
      warnings.add("this lies below 0x9000, so the build must move the table from 0x8000");
    }
    return offset;
  }

  private static List<String> flags(String cell) {
    return Arrays.stream(cell.split(":", -1))
        .filter(flag -> !flag.isBlank())
        .map(
            flag ->
                Names.match(flag, FLAGS)
                    .orElseThrow(() -> new InputException(Names.unknown("flag", flag, FLAGS))))
        .toList();
  }

  private static long number(String cell) {
    long number = Sizes.parse(cell);
    if (number >= ADDRESS_LIMIT) {
      throw new InputException(Names.quote(cell) + " does not fit in 32 bits");
    }
    return number;
  }

  private static boolean isGiven(String cell) {
    return !cell.isEmpty() && !cell.equalsIgnoreCase("N/A");
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
