package dev.norkit.fs.nio;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Parts;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The map that an image is opened with. A value may be of its own type, or text as in a scenario.
 *
 * @param size empty for the rest of the chip
 */
record ImageOptions(
    boolean create,
    boolean readOnly,
    boolean times,
    Optional<FlashPart> part,
    OptionalInt offset,
    OptionalInt size) {
  private static final List<String> KEYS =
      List.of("create", "part", "offset", "size", "times", "readOnly");

  static ImageOptions parse(Map<String, ?> env) {
    Map<String, Object> given = new HashMap<>();
    env.forEach(
        (key, value) -> {
          String known =
              Names.match(key, KEYS)
                  .orElseThrow(() -> new InputException(Names.unknown("key", key, KEYS)));
          given.put(known, Objects.requireNonNull(value, key));
        });
    if (Names.trim(String.valueOf(given.get("size"))).equalsIgnoreCase("rest")) {
      given.remove("size");
    }
    Optional<FlashPart> part =
        Optional.ofNullable(given.get("part"))
            .map(value -> value instanceof FlashPart own ? own : Parts.any(value.toString()));
    ImageOptions options =
        new ImageOptions(
            flag(given, "create"),
            flag(given, "readOnly"),
            flag(given, "times"),
            part,
            bytes(given, "offset"),
            bytes(given, "size"));
    if (options.create && options.readOnly) {
      throw new InputException("create and readOnly exclude each other");
    }
    return options;
  }

  /** The part that a new volume needs. */
  FlashPart partToCreate() {
    return part.orElseThrow(
        () -> new InputException("creating a volume needs the key \"part\", such as M29W800AB"));
  }

  /** The blocks that a new volume would take. */
  Geometry blocksToCreate() {
    Geometry chip = partToCreate().geometry();
    int start = offset.orElse(0);
    if (start >= chip.sizeBytes()) {
      throw new InputException(
          String.format(
              "offset: 0x%X is outside the %s, which ends at 0x%X",
              start, partToCreate().name(), chip.sizeBytes()));
    }
    return chip.slice(start, size.orElse(chip.sizeBytes() - start));
  }

  private static boolean flag(Map<String, Object> given, String key) {
    String text = given.getOrDefault(key, false).toString();
    return Names.match(text, List.of("true", "false"))
        .map(Boolean::parseBoolean)
        .orElseThrow(() -> new InputException(key + " is true or false, not " + Names.quote(text)));
  }

  private static OptionalInt bytes(Map<String, Object> given, String key) {
    Object value = given.get(key);
    try {
      return value == null
          ? OptionalInt.empty()
          : OptionalInt.of(Sizes.parse(value.toString(), Geometry.MAX_SIZE_BYTES));
    } catch (InputException e) {
      throw new InputException(key + ": " + e.getMessage());
    }
  }
}
