package dev.norkit.wear.internal.part;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.Dialect;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.SpiPartBuilder;
import dev.norkit.chip.text.Frequencies;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays the keys of one part file over the SPI part that it is like, or over a plain one. */
final class SpiReader {
  static final List<String> KEYS =
      PartKeys.commonAnd(
          "jedec_id dialect page_size max_clock plain_read_clock program_time byte_program_time"
              + " next_byte_time erase_opcode erase_time large_erases chip_erase_time"
              + " status_write_time suspend_latency delays");

  private static final Map<Integer, Integer> USUAL_OPCODES = Map.of(32 << 10, 0x52, 64 << 10, 0xD8);
  private static final Time NO_TIME = new Time(0, 0);

  private final PartKeys keys;
  private final SpiPart base;
  private final SpiPartBuilder part;

  SpiReader(PartKeys keys, @Nullable SpiPart original) {
    this.keys = keys;
    this.base =
        original != null
            ? original
            : Parts.spi("W25Q32JV").toBuilder().noLargeErases().chipEraseTime(null).build();
    this.part = base.toBuilder().name(keys.name());
  }

  SpiPart read() {
    keys.needWithoutLike("W25Q32JV", "blocks", "jedec_id", "program_time", "erase_time");
    Geometry geometry = keys.geometry();
    if (!geometry.equals(base.geometry())) {
      part.geometry(geometry);
    }
    part.currents(keys.currents(FlashPart.Family.SPI));
    keys.endurance().ifPresent(part::endurance);
    keys.find("jedec_id").map(SpiReader::jedecId).ifPresent(part::jedecId);
    keys.find("dialect")
        .map(name -> PartKeys.choice(name, Dialect.values()))
        .ifPresent(part::dialect);
    keys.find("page_size")
        .map(size -> size.size(Geometry.MAX_SIZE_BYTES))
        .ifPresent(part::pageBytes);
    keys.find("max_clock")
        .map(clock -> clock.as(Frequencies::parse))
        .ifPresent(part::maxClockHertz);
    keys.find("plain_read_clock")
        .map(clock -> clock.as(Frequencies::parse))
        .ifPresent(part::plainReadClockHertz);
    keys.integer("erase_opcode", 0, 0xFF).ifPresent(part::eraseOpcode);
    times();
    keys.find("large_erases").ifPresent(table -> largeErases(table.section()));
    return keys.build(part::build);
  }

  private void times() {
    keys.time("program_time", base.programTime(base.pageBytes())).ifPresent(part::pageTime);
    Optional<Time> first = keys.time("byte_program_time", base.programTime(1));
    Optional<Time> next = keys.time("next_byte_time", null);
    // What each further byte adds is otherwise worked out from the first byte and the page.
    if (first.isPresent() || next.isPresent() || keys.find("program_time").isPresent()) {
      part.byteTimes(first.orElse(base.programTime(1)), next.orElse(NO_TIME));
    }
    keys.time("erase_time", base.eraseTime(0)).ifPresent(part::eraseTime);
    keys.time("chip_erase_time", base.chipEraseTime()).ifPresent(part::chipEraseTime);
    keys.time("status_write_time", base.statusWriteTime()).ifPresent(part::statusWriteTime);
    keys.find("suspend_latency")
        .ifPresent(value -> part.delay(Delay.SUSPEND, PartKeys.nanosOrZero(value)));
    keys.find("delays").ifPresent(table -> delays(table.section()));
  }

  private void delays(Section table) {
    List<Delay> delays = Stream.of(Delay.values()).filter(delay -> delay != Delay.SUSPEND).toList();
    table.allow(delays.stream().map(PartKeys::key).toList());
    for (Delay delay : delays) {
      table
          .find(PartKeys.key(delay))
          .ifPresent(value -> part.delay(delay, PartKeys.nanosOrZero(value)));
    }
  }

  private void largeErases(Section table) {
    part.noLargeErases();
    for (String key : table.keys()) {
      Value value = table.get(key);
      int size = value.keyAs(text -> Sizes.parse(text, Geometry.MAX_SIZE_BYTES));
      Time inherited =
          base.largeErases().stream()
              .filter(erase -> erase.sizeBytes() == size)
              .map(LargeErase::time)
              .findFirst()
              .orElse(null);
      Integer usual = USUAL_OPCODES.get(size);
      if (value.isSection()) {
        Section erase = value.section().allow("opcode", "time");
        part.largeErase(
            size,
            (int) erase.get("opcode").integer(0, 0xFF),
            PartKeys.time(erase.get("time"), inherited));
      } else if (usual != null) {
        part.largeErase(size, usual, PartKeys.time(value, inherited));
      } else {
        throw value.error("this size has no usual opcode; write { opcode = 0xD8, time = \"1s\" }");
      }
    }
    List<Integer> kept =
        keys.build(part::build).largeErases().stream().map(LargeErase::sizeBytes).toList();
    for (String key : table.keys()) {
      if (!kept.contains((int) Sizes.parse(key))) {
        throw table
            .get(key)
            .error(
                "a large erase needs an opcode of its own, and a size that divides the chip into runs of several whole blocks");
      }
    }
  }

  /** A number, or three bytes as datasheets print them. */
  private static int jedecId(Value value) {
    String text = Names.trim(value.text());
    return value.isQuoted() && text.matches("\\p{XDigit}{2}([\\h:,-]*\\p{XDigit}{2}){2}")
        ? Integer.parseInt(text.replaceAll("\\P{XDigit}", ""), 16)
        : (int) value.integer(0, 0xFFFFFF);
  }
}
