package dev.norkit.wear.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;

/** The numbers and names that ESP-IDF's two forms of table share. */
final class EspTypes {
  /** The table names no chip. */
  static final String DEVICE = "flash";

  /** Where the table itself lies, unless the build's settings move it. */
  static final int TABLE_OFFSET = 0x8000;

  static final int NAME_BYTES = 16;

  static final List<String> TYPES = List.of("app", "data", "bootloader", "partition_table");
  static final int APP = 0;
  static final int DATA = 1;
  static final int BOOTLOADER = 2;
  static final int PARTITION_TABLE = 3;

  private static final int FIRST_OTA = 0x10;
  private static final int APP_TEST = 0x20;
  private static final Map<Integer, String> DATA_SUBTYPES =
      Map.of(
          0,
          "ota",
          1,
          "phy",
          2,
          "nvs",
          3,
          "coredump",
          4,
          "nvs_keys",
          5,
          "efuse",
          6,
          "undefined",
          0x81,
          "fat",
          0x82,
          "spiffs",
          0x83,
          "littlefs");

  private EspTypes() {}

  /** The name in a field, without its padding or a character that the field's end cuts in two. */
  static String partitionName(byte[] field) {
    return new String(field, UTF_8).replaceFirst("(?s)\0.*|\uFFFD$", "");
  }

  static String name(int type) {
    return type < TYPES.size() ? TYPES.get(type) : hex(type);
  }

  /** Such as {@code data/nvs}. */
  static String name(int type, int subtype) {
    return name(type) + "/" + subtypeName(type, subtype);
  }

  private static String subtypeName(int type, int subtype) {
    if (type == DATA) {
      return DATA_SUBTYPES.getOrDefault(subtype, hex(subtype));
    } else if (subtype == 0 && type < TYPES.size()) {
      return type == APP ? "factory" : "primary";
    } else if (type == APP && subtype >= FIRST_OTA && subtype <= APP_TEST) {
      return subtype == APP_TEST ? "test" : "ota_" + (subtype - FIRST_OTA);
    }
    return hex(subtype);
  }

  private static String hex(int number) {
    return String.format("0x%02x", number);
  }
}
