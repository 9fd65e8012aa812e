package dev.norkit.cli.internal.common;

import dev.norkit.chip.text.Names;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Columns of text for a terminal. No cell can pass it a control character. */
public final class Table {
  /** A longer cell pushes the rest of its own row along, and leaves the others alone. */
  private static final int MAX_WIDTH = 40;

  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();

  /** {@code alignment} has a {@code <} or a {@code >} for each column. */
  public Table(String alignment) {
    this.alignment = alignment;
  }

  public static String address(long address) {
    return String.format("0x%06X", address);
  }

  /** Such as {@code 1 file} or {@code 2 files}. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  public Table row(Object... cells) {
    rows.add(Arrays.stream(cells).map(cell -> Names.printable(cell.toString())).toList());
    return this;
  }

  public void print(PrintStream out) {
    int[] widths = new int[alignment.length()];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], Math.min(row.get(column).length(), MAX_WIDTH));
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String cell = row.get(column);
        String padding = " ".repeat(Math.max(widths[column] - cell.length(), 0));
        boolean right = alignment.charAt(column) == '>';
        line.append(right ? padding : cell).append(right ? cell : padding).append("  ");
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
