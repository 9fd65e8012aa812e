package dev.norkit.wear.internal.part;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Dialect;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.PartBuilder;
import dev.norkit.chip.Width;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lays the keys of one part file over the parallel part that it is like, if there is one. */
final class ParallelReader {
  static final List<String> KEYS =
      PartKeys.commonAnd(
          "program_time byte_program_time erase_time erase_time_by_size chip_erase_time"
              + " accelerated_program_time suspend_latency erase_window speed_grades maker_id"
              + " device_id unlock decoded_address_bits dialect features");

  private final PartKeys keys;
  private final Optional<Part> original;
  private final PartBuilder part;

  ParallelReader(PartKeys keys, @Nullable Part original) {
    this.keys = keys;
    this.original = Optional.ofNullable(original);
    this.part =
        original == null ? Part.builder(keys.name()) : original.toBuilder().name(keys.name());
  }

  Part read() {
    keys.needWithoutLike(
        "M29W800AB", "blocks", "maker_id", "device_id", "program_time", "erase_time");
    Geometry geometry = keys.geometry();
    part.geometry(geometry).currents(keys.currents(FlashPart.Family.PARALLEL));
    commands();
    times();
    keys.eraseTimes(
        geometry,
        original.map(ParallelReader::mainEraseTime).orElse(null),
        part::eraseTime,
        part::eraseTime);
    keys.find("features").ifPresent(table -> features(table.section()));
    keys.endurance().ifPresent(part::endurance);
    return keys.build(part::build);
  }

  private void commands() {
    keys.integer("maker_id", 0, 0xFF).ifPresent(part::makerId);
    keys.integer("device_id", 0, 0xFFFF).ifPresent(part::deviceId);
    keys.integer("decoded_address_bits", 1, 27).ifPresent(part::decodedAddressBits);
    keys.find("dialect")
        .map(name -> PartKeys.choice(name, Dialect.values()))
        .ifPresent(part::dialect);
    Value unlock = keys.find("unlock").orElse(null);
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
    time("chip_erase_time", Part::chipEraseTime).ifPresent(part::chipEraseTime);
    time("suspend_latency", Part::suspendLatency).ifPresent(part::suspendLatency);
    keys.find("erase_window").map(PartKeys::nanosOrZero).ifPresent(part::eraseWindowNanos);
    keys.find("speed_grades")
        .map(grades -> grades.list().stream().map(ParallelReader::cycleNanos).toList())
        .ifPresent(part::speedGrades);
  }

  private void features(Section table) {
    table.allow(Arrays.stream(Feature.values()).map(PartKeys::key).toList());
    for (Feature feature : Feature.values()) {
      table.find(PartKeys.key(feature)).ifPresent(present -> part.feature(feature, present.flag()));
    }
  }

  private Optional<Time> time(String key, Function<Part, Time> inherited) {
    return keys.time(key, original.map(inherited).orElse(null));
  }

  private static Time mainEraseTime(Part part) {
    return part.eraseTime(part.topBoot() ? 0 : part.geometry().blockCount() - 1);
  }

  /** Datasheets name a grade by its nanoseconds alone, so the unit may be left out. */
  private static int cycleNanos(Value grade) {
    long nanos = grade.text().matches("\\d+") ? grade.integer(1, 1000) : grade.nanos();
    return (int) Math.min(nanos, Integer.MAX_VALUE);
  }
}
