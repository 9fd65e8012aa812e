package dev.norkit.cli.internal.chip;

import static dev.norkit.cli.internal.chip.PartSheet.text;
import static dev.norkit.cli.internal.chip.PartSheet.typical;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.input.Durations;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code parts} says only of a microcontroller's flash. */
final class McuSheet {
  private McuSheet() {}

  static Table list(List<McuPart> parts) {
    Table table = new Table("<>><>><");
    table.row(
        "microcontroller", "size", "blocks", "write unit", "program", "erase", "writing again");
    for (McuPart part : parts) {
      Geometry blocks = part.geometry();
      table.row(
          part.name(),
          Sizes.format(blocks.sizeBytes()),
          blocks.blockCount(),
          Sizes.format(part.writeUnit()) + (part.ecc() ? ", ECC" : ""),
          typical(part.programTime()),
          typical(part.eraseTime(blocks.blockCount() - 1)),
          PartSheet.word(part.rewrite()));
    }
    return table;
  }

  static void addFacts(McuPart part, Table facts) {
    String word = Sizes.format(part.wordBytes());
    facts.row("write unit", Sizes.format(part.writeUnit()));
    facts.row(
        "writing again",
        switch (part.rewrite()) {
          case ALLOWED -> "clears more bits";
          case TWICE -> "clears more bits, once; further writes may not hold";
          case REFUSED -> "is refused, unless with all zeros";
          case SPOILS -> "is taken, and spoils the unit";
        });
    facts.row("ECC", part.ecc() ? "corrects one bit; reading a torn unit may fault" : "none");
    facts.row("read " + word, Durations.format(part.readNanos()));
    facts.row("program " + word, text(part.programTime()));
    part.chipEraseTime().ifPresent(time -> facts.row("erase all", text(time)));
    facts.row("suspend an erase", "not possible");
  }

  static Map<String, @Nullable Object> json(McuPart part) {
    return Json.object(
        "writeUnit", part.writeUnit(),
        "wordBytes", part.wordBytes(),
        "rewrite", PartSheet.word(part.rewrite()),
        "ecc", part.ecc(),
        "wordReadNanos", part.readNanos(),
        "wordProgramNanos", PartSheet.json(part.programTime()),
        "chipEraseNanos", part.chipEraseTime().map(PartSheet::json).orElse(null));
  }
}
