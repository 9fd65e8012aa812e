package dev.norkit.wear.internal.part;

import dev.norkit.chip.Currents;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One part file, and the keys and kinds of value that all families have. */
final class PartKeys {
  static final List<String> COMMON =
      List.of("like", "family", "name", "blocks", "size", "endurance", "currents");
  private static final int MAX_NAME_LENGTH = 64;

  private final Path file;
  private final Section root;
  private final @Nullable FlashPart original;

  PartKeys(Path file, Section root, @Nullable FlashPart original) {
    this.file = file;
    this.root = root;
    this.original = original;
  }

  /** The common keys, and those in a list with spaces between them. */
  static List<String> commonAnd(String keys) {
    return Stream.concat(COMMON.stream(), Stream.of(keys.split(" "))).toList();
  }

  Optional<Value> find(String key) {
    return root.find(key);
  }

  /** Requires these keys of a file that is like no other part. */
  void needWithoutLike(String example, String... keys) {
    List<String> missing = Stream.of(keys).filter(key -> find(key).isEmpty()).toList();
    if (original == null && !missing.isEmpty()) {
      throw root.error(
          "start from a known part, as with like = \""
              + example
              + "\", or give "
              + String.join(", ", missing));
    }
  }

  String name() {
    String stem = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    return find("name").map(PartKeys::checkedName).orElse(stem);
  }

  /** The block map. Except on parallel NOR, a size alone gives more or fewer of the same blocks. */
  Geometry geometry() {
    boolean inherited = original != null && find("blocks").isEmpty();
    Geometry geometry =
        original != null && inherited
            ? original.geometry()
            : BlockMapReader.read(root.get("blocks"));
    Value size = find("size").orElse(null);
    int bytes = size == null ? 0 : size.size(Geometry.MAX_SIZE_BYTES);
    if (size == null || bytes == geometry.sizeBytes()) {
      return geometry;
    }
    int block = geometry.blockSize(0);
    if (inherited
        && !(original instanceof Part)
        && IntStream.range(0, geometry.blockCount())
            .allMatch(b -> geometry.blockSize(b) == block)) {
      if (bytes == 0 || bytes % block != 0) {
        throw size.error("give a whole number of blocks of " + Sizes.format(block));
      }
      return Geometry.uniform(bytes / block, block);
    }
    throw size.error(
        "the blocks, " + geometry + ", add up to " + Sizes.format(geometry.sizeBytes()));
  }

  Optional<Integer> endurance() {
    return integer("endurance", 1, Integer.MAX_VALUE);
  }

  @Nullable Currents currents(FlashPart.Family family) {
    Currents inherited = original == null ? null : original.currents().orElse(null);
    return find("currents")
        .map(table -> CurrentsReader.read(table.section(), family, inherited))
        .orElse(inherited);
  }

  Optional<Integer> integer(String key, int min, int max) {
    return find(key).map(value -> (int) value.integer(min, max));
  }

  /** A time, whose maximum is the inherited one's unless it is given. */
  Optional<Time> time(String key, @Nullable Time inherited) {
    return find(key).map(value -> time(value, original == null ? null : inherited));
  }

  /** {@code [typical, maximum]}, or a typical time alone, which lifts the maximum if it has to. */
  static Time time(Value value, @Nullable Time inherited) {
    List<Value> pair = value.list();
    if (pair.isEmpty() || pair.size() > 2) {
      throw value.error("give a typical time, or it and the maximum, like [\"10us\", \"200us\"]");
    }
    long typical = pair.get(0).nanos();
    long max =
        pair.size() == 2
            ? pair.get(1).nanos()
            : Math.max(typical, inherited == null ? 0 : inherited.maxNanos());
    if (max < typical) {
      throw value.error("the maximum is below the typical time, which comes first");
    }
    return new Time(typical, max);
  }

  /** Hands over {@code erase_time}, and then the exceptions to it by the size of a block. */
  void eraseTimes(
      Geometry geometry,
      @Nullable Time inherited,
      Consumer<Time> ofAll,
      BiConsumer<Integer, Time> bySize) {
    Optional<Time> main = time("erase_time", inherited);
    main.ifPresent(ofAll);
    Section table = find("erase_time_by_size").map(Value::section).orElse(null);
    if (table == null) {
      return;
    }
    for (String key : table.keys()) {
      Value value = table.get(key);
      long size = value.keyAs(Sizes::parse);
      if (IntStream.range(0, geometry.blockCount()).noneMatch(b -> geometry.blockSize(b) == size)) {
        throw value.error("no block has this size; the blocks are " + geometry);
      }
      bySize.accept((int) size, time(value, main.orElse(inherited)));
    }
  }

  /** A duration, for which a bare 0 will do. */
  static long nanosOrZero(Value value) {
    return value.text().equals("0") ? 0 : value.nanos();
  }

  static <E extends Enum<E>> E choice(Value value, E[] constants) {
    List<String> known = Stream.of(constants).map(PartKeys::key).toList();
    return constants[known.indexOf(value.choice(known))];
  }

  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Builds the part, and names the file if its values do not fit together. */
  <P extends FlashPart> P build(Supplier<P> builder) {
    try {
      return builder.get();
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage());
    }
  }

  /** The builder checks this too, but cannot say on which line. */
  private static String checkedName(Value value) {
    String name = value.text();
    if (name.isBlank() || name.length() > MAX_NAME_LENGTH || !Names.printable(name).equals(name)) {
      throw value.error("must have 1 to " + MAX_NAME_LENGTH + " printable characters");
    }
    return name;
  }
}
