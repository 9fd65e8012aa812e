package dev.norkit.cli.internal.chip;

import static dev.norkit.cli.internal.chip.PartSheet.text;
import static dev.norkit.cli.internal.chip.PartSheet.typical;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Width;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.input.Durations;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code parts} says only of parallel NOR. */
final class ParallelSheet {
  private ParallelSheet() {}

  static Table list(List<Part> parts) {
    Table table = new Table("<>><>><");
    table.row("parallel NOR", "size", "blocks", "boot", "program", "erase", "IDs");
    for (Part part : parts) {
      Geometry blocks = part.geometry();
      table.row(
          part.name(),
          Sizes.format(blocks.sizeBytes()),
          blocks.blockCount(),
          part.topBoot() ? "top" : "bottom",
          typical(part.programTime(Width.X16)),
          typical(part.eraseTime(blocks.blockAt(blocks.sizeBytes() / 2))),
          String.format("%02X %04X", part.makerId(), part.deviceId()));
    }
    return table;
  }

  static void addFacts(Part part, Table facts) {
    facts.row("program a word", text(part.programTime(Width.X16)));
    facts.row("program a byte", text(part.programTime(Width.X8)));
    if (part.has(Feature.ACCELERATED_PROGRAM)) {
      facts.row("program at VPP", text(part.acceleratedProgramTime()));
    }
    facts.row("erase the chip", text(part.chipEraseTime()));
    facts.row("suspend an erase", text(part.suspendLatency()));
    facts.row(
        "erase window",
        part.eraseWindowNanos() == 0 ? "none" : Durations.format(part.eraseWindowNanos()));
    facts.row("bus cycle", part.speedGrades().toString().replaceAll("[\\[\\]]", "") + " ns");
    facts.row("IDs", String.format("maker 0x%02X, device 0x%04X", part.makerId(), part.deviceId()));
    facts.row("unlock (x16)", String.format("0x%X, 0x%X", part.unlock1(), part.unlock2()));
    List<String> features = features(part);
    for (int i = 0; i < features.size(); i += 2) {
      List<String> pair = features.subList(i, Math.min(i + 2, features.size()));
      facts.row(i == 0 ? "features" : "", String.join(", ", pair));
    }
  }

  static Map<String, @Nullable Object> json(Part part) {
    return Json.object(
        "makerId", part.makerId(),
        "deviceId", part.deviceId(),
        "unlock", List.of(part.unlock1(), part.unlock2()),
        "speedGradesNanos", part.speedGrades(),
        "wordProgramNanos", PartSheet.json(part.programTime(Width.X16)),
        "byteProgramNanos", PartSheet.json(part.programTime(Width.X8)),
        "chipEraseNanos", PartSheet.json(part.chipEraseTime()),
        "suspendNanos", PartSheet.json(part.suspendLatency()),
        "eraseWindowNanos", part.eraseWindowNanos(),
        "features", features(part));
  }

  private static List<String> features(Part part) {
    return part.features().stream().map(PartSheet::word).toList();
  }
}
