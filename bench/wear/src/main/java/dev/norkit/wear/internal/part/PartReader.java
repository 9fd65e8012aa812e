package dev.norkit.wear.internal.part;

import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Dialect;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.PartBuilder;
import dev.norkit.chip.Width;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lays the keys of one part file over the part that it is like, if there is one. */
public final class PartReader {
  public static final List<String> KEYS =
      List.of(
          ("like name blocks size endurance program_time byte_program_time erase_time"
                  + " erase_time_by_size chip_erase_time accelerated_program_time suspend_latency"
                  + " erase_window speed_grades maker_id device_id unlock decoded_address_bits"
                  + " dialect features")
              .split(" "));
  private static final int MAX_NAME_LENGTH = 64;
  private static final List<String> NEEDED_WITHOUT_LIKE =
      List.of("blocks", "maker_id", "device_id", "program_time", "erase_time");

  private final Path file;
  private final Section root;
  private final @Nullable Part original;
  private final PartBuilder part;

  public PartReader(Path file, Section root, @Nullable Part original) {
    this.file = file;
    this.root = root;
    this.original = original;
    String stem = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    String name = root.find("name").map(PartReader::name).orElse(stem);
    this.part = original == null ? Part.builder(name) : original.toBuilder().name(name);
  }

  public Part read() {
    for (String table : List.of("erase_time_by_size", "features")) {
      root.find(table).ifPresent(value -> value.section().refuseTopLevel(KEYS));
    }
    List<String> missing =
        NEEDED_WITHOUT_LIKE.stream().filter(k -> root.find(k).isEmpty()).toList();
    if (original == null && !missing.isEmpty()) {
      throw root.error(
          "start from a known part, as with like = \"M29W800AB\", or give "
              + String.join(", ", missing));
    }
    Geometry geometry = geometry();
    part.geometry(geometry);
    commands();
    times();
    root.find("erase_time_by_size").ifPresent(table -> eraseTimes(table.section(), geometry));
    root.find("features").ifPresent(table -> features(table.section()));
    integer("endurance", 1, Integer.MAX_VALUE).ifPresent(part::endurance);
    try {
      return part.build();
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage());
    }
  }

  /** The builder checks this too, but cannot say on which line. */
  private static String name(Value value) {
    String name = value.text();
    if (name.isBlank() || name.length() > MAX_NAME_LENGTH || !Names.printable(name).equals(name)) {
      throw value.error("must have 1 to " + MAX_NAME_LENGTH + " printable characters");
    }
    return name;
  }

  private Geometry geometry() {
    Geometry geometry =
        original != null && root.find("blocks").isEmpty()
            ? original.geometry()
            : BlockMapReader.read(root.get("blocks"));
    Value size = root.find("size").orElse(null);
    if (size != null && size.size(Geometry.MAX_SIZE_BYTES) != geometry.sizeBytes()) {
      throw size.error(
          "the blocks, " + geometry + ", add up to " + Sizes.format(geometry.sizeBytes()));
    }
    return geometry;
  }

  private void commands() {
    integer("maker_id", 0, 0xFF).ifPresent(part::makerId);
    integer("device_id", 0, 0xFFFF).ifPresent(part::deviceId);
    integer("decoded_address_bits", 1, 27).ifPresent(part::decodedAddressBits);
    root.find("dialect").map(PartReader::dialect).ifPresent(part::dialect);
    Value unlock = root.find("unlock").orElse(null);
    if (unlock != null) {
      int[] pair = unlock.list().stream().mapToInt(at -> (int) at.integer(0, 1 << 27)).toArray();
      if (pair.length != 2) {
        throw unlock.error("give two x16 word addresses, like [0x555, 0x2AA]");
      }
      part.unlock(pair[0], pair[1]);
    }
  }

  private void times() {
    time("program_time", like -> like.programTime(Width.X16)).ifPresent(part::programTime);
    time("byte_program_time", like -> like.programTime(Width.X8))
        .ifPresent(time -> part.programTime(Width.X8, time));
    time("accelerated_program_time", Part::acceleratedProgramTime)
        .ifPresent(part::acceleratedProgramTime);
    time("erase_time", PartReader::mainEraseTime).ifPresent(part::eraseTime);
    time("chip_erase_time", Part::chipEraseTime).ifPresent(part::chipEraseTime);
    time("suspend_latency", Part::suspendLatency).ifPresent(part::suspendLatency);
    root.find("erase_window")
        .map(window -> window.text().equals("0") ? 0 : window.nanos())
        .ifPresent(part::eraseWindowNanos);
    root.find("speed_grades")
        .map(grades -> grades.list().stream().map(PartReader::cycleNanos).toList())
        .ifPresent(part::speedGrades);
  }

  private void eraseTimes(Section table, Geometry geometry) {
    long maxNanos =
        time("erase_time", PartReader::mainEraseTime)
            .map(Time::maxNanos)
            .orElseGet(() -> inheritedMax(PartReader::mainEraseTime));
    for (String key : table.keys()) {
      Value value = table.get(key);
      long size = value.keyAs(Sizes::parse);
      if (IntStream.range(0, geometry.blockCount()).noneMatch(b -> geometry.blockSize(b) == size)) {
        throw value.error("no block has this size; the blocks are " + geometry);
      }
      part.eraseTime((int) size, time(value, maxNanos));
    }
  }

  private void features(Section table) {
    table.allow(Arrays.stream(Feature.values()).map(PartReader::key).toList());
    for (Feature feature : Feature.values()) {
      table.find(key(feature)).ifPresent(present -> part.feature(feature, present.flag()));
    }
  }

  private OptionalInt integer(String key, int min, int max) {
    return root.find(key).stream().mapToInt(value -> (int) value.integer(min, max)).findFirst();
  }

  private Optional<Time> time(String key, Function<Part, Time> inherited) {
    return root.find(key).map(value -> time(value, inheritedMax(inherited)));
  }

  private long inheritedMax(Function<Part, Time> time) {
    return original == null ? 0 : time.apply(original).maxNanos();
  }

  /** {@code [typical, maximum]}, or a typical time alone, which lifts the maximum if it has to. */
  private static Time time(Value value, long defaultMaxNanos) {
    List<Value> pair = value.list();
    if (pair.isEmpty() || pair.size() > 2) {
      throw value.error("give a typical time, or it and the maximum, like [\"10us\", \"200us\"]");
    }
    long typical = pair.get(0).nanos();
    long max = pair.size() == 2 ? pair.get(1).nanos() : Math.max(typical, defaultMaxNanos);
    if (max < typical) {
      throw value.error("the maximum is below the typical time, which comes first");
    }
    return new Time(typical, max);
  }

  private static Time mainEraseTime(Part part) {
    return part.eraseTime(part.topBoot() ? 0 : part.geometry().blockCount() - 1);
  }

  /** Datasheets name a grade by its nanoseconds alone, so the unit may be left out. */
  private static int cycleNanos(Value grade) {
    long nanos = grade.text().matches("\\d+") ? grade.integer(1, 1000) : grade.nanos();
    return (int) Math.min(nanos, Integer.MAX_VALUE);
  }

  private static Dialect dialect(Value name) {
    List<String> known = Arrays.stream(Dialect.values()).map(PartReader::key).toList();
    return Dialect.valueOf(name.choice(known).toUpperCase(Locale.ROOT));
  }

  private static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
