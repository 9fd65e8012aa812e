package dev.norkit.cli.internal.lab;

import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.lab.StarterPlan.Data;
import org.jspecify.annotations.Nullable;

/** Writes the scenario that {@code init} prints, from the top down. */
final class StarterText {
  private static final int COMMENT_COLUMN = 24;
  private static final int RECORD_BYTES = 32;
  private static final int LOG_FILES = 4;

  private final StringBuilder text = new StringBuilder();

  StarterText(String part) {
    text.append(
        """
        # A scenario says what a product keeps on its flash and what it does all day. This one runs as
        # it stands, but its activities are made up: replace them with your own. Saved as product.toml:
        #
        #   norkit wear product.toml       how long the flash lives
        #   norkit powercut product.toml   whether the data survives power cuts

        """);
    set("part", quote(part), "");
  }

  void table(String path, @Nullable String device) {
    text.append(
        "# The table gives each partition's place. Its path may also be relative to this file.\n");
    set("partition_table", quote(path), "");
    if (device != null) {
      set("device", quote(device), "");
    }
  }

  void mtdparts(String string, @Nullable String id) {
    set("mtdparts", quote(string), "");
    if (id != null) {
      set("mtd_id", quote(id), "");
    }
  }

  void partitions(StarterPlan plan) {
    text.append(
        """

        # A layout is the way in which a partition keeps its data: "fs" is norkit's filesystem and "store"
        # its key-value store. The figures hold for the layout named here, and not for littlefs or NVS.
        # To measure your own code, add a [[layout]] with its C sources.
        """);
    if (!plan.others().isEmpty()) {
      text.append("# Left alone: ")
          .append(Names.printable(String.join(", ", plan.others())))
          .append(".\n");
    }
    plan.data().forEach(data -> partition(data, plan.placed()));
    for (Data data : plan.data()) {
      text.append("\n[[activity]]\n");
      set("partition", quote(data.name()), "");
      if (data.files()) {
        logging(data);
      } else {
        settings(data);
      }
    }
    text.append(
        """

        [[activity]]
        action = "reboot"       # cuts the power and mounts again
        every = "1d"

        # For a device that sleeps or is switched off between operations:
        # [power]
        # between = "off"       # or "sleep"
        """);
  }

  private void partition(Data data, boolean placed) {
    text.append("\n[[partition]]\n");
    String blocks = data.blocks().toString();
    if (placed) {
      set("name", quote(data.name()), String.format("%s at 0x%X", blocks, data.offset()));
    } else {
      set("name", quote(data.name()), "");
      set("offset", String.format("0x%X", data.offset()), "");
      set("size", size(data.blocks().sizeBytes()), blocks);
    }
    set(
        "layout",
        data.files() ? "\"fs\"" : "\"store\"",
        "also \"in-place\", \"two-copy\" or \"reserved\"");
  }

  private void settings(Data data) {
    int count = Math.max(1, Math.min(8, data.usableBytes() / 1024));
    set("action", "\"rewrite\"", "replaces a whole value or file");
    set("path", "\"setting\"", "");
    set("count", "" + count, "one of this many, chosen at random");
    set("size", "" + RECORD_BYTES, "bytes");
    set("every", "\"1min\"", "");
  }

  /** The log takes up to a quarter of the room. */
  private void logging(Data data) {
    int fileBytes = Math.min(Integer.highestOneBit(data.usableBytes() / 4 / LOG_FILES), 64 << 10);
    set("action", "\"append\"", "adds to a file and syncs it");
    set("path", "\"log\"", "");
    set("size", "" + RECORD_BYTES, "bytes");
    set("rotate", size(Math.max(fileBytes, RECORD_BYTES)), "a new file starts at this size");
    set("keep", "" + LOG_FILES, "files; the oldest is deleted");
    set("every", "\"10s\"", "");
  }

  private void set(String key, String value, String comment) {
    String line = key + " = " + value;
    text.append(line);
    if (!comment.isEmpty()) {
      text.append(" ".repeat(Math.max(COMMENT_COLUMN - line.length(), 2))).append("# " + comment);
    }
    text.append('\n');
  }

  private static String size(int bytes) {
    return bytes % 1024 == 0 ? quote(Sizes.format(bytes).replaceAll(" |iB", "")) : "" + bytes;
  }

  /** A TOML string, whatever the text holds. */
  private static String quote(String value) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (Character.isISOControl(c)) {
        quoted.append(String.format("\\u%04X", (int) c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return quoted.append('"').toString();
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
