package dev.norkit.wear.internal.part;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.McuPart.Rewrite;
import dev.norkit.chip.McuPartBuilder;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.wear.internal.toml.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays the keys of one part file over the microcontroller that it is like, or over a plain one. */
final class McuReader {
  static final List<String> KEYS =
      PartKeys.commonAnd(
          "write_unit word_size rewrite ecc read_time program_time erase_time erase_time_by_size chip_erase_time");

  private McuReader() {}

  static McuPart read(PartKeys keys, @Nullable McuPart original) {
    keys.needWithoutLike(
        "STM32L476", "blocks", "write_unit", "rewrite", "program_time", "erase_time");
    McuPart base =
        original != null ? original : Parts.mcu("nRF52840").toBuilder().chipEraseTime(null).build();
    Geometry geometry = keys.geometry();
    McuPartBuilder part =
        base.toBuilder()
            .name(keys.name())
            .geometry(geometry)
            .currents(keys.currents(FlashPart.Family.MCU));
    keys.endurance().ifPresent(part::endurance);
    keys.find("write_unit")
        .map(size -> size.size(Geometry.MAX_SIZE_BYTES))
        .ifPresent(part::writeUnit);
    keys.find("word_size")
        .map(size -> size.size(Geometry.MAX_SIZE_BYTES))
        .ifPresent(part::wordBytes);
    keys.find("rewrite")
        .map(rule -> PartKeys.choice(rule, Rewrite.values()))
        .ifPresent(part::rewrite);
    keys.find("ecc").map(Value::flag).ifPresent(part::ecc);
    keys.find("read_time").map(Value::nanos).ifPresent(part::readNanos);
    keys.time("program_time", base.programTime()).ifPresent(part::programTime);
    keys.time("chip_erase_time", base.chipEraseTime().orElse(null)).ifPresent(part::chipEraseTime);
    Time lastBlock = base.eraseTime(base.geometry().blockCount() - 1);
    keys.eraseTimes(
        geometry, original == null ? null : lastBlock, part::eraseTime, part::eraseTime);
    return keys.build(part::build);
  }
}
