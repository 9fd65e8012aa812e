package dev.norkit.cli.internal.chip;

import static dev.norkit.cli.internal.chip.PartSheet.text;
import static dev.norkit.cli.internal.chip.PartSheet.typical;

import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.text.Frequencies;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.input.Durations;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code parts} says only of SPI NOR. */
final class SpiSheet {
  private SpiSheet() {}

  static Table list(List<SpiPart> parts) {
    Table table = new Table("<>>>>><");
    table.row("SPI NOR", "size", "blocks", "clock", "program", "erase", "ID");
    for (SpiPart part : parts) {
      table.row(
          part.name(),
          Sizes.format(part.geometry().sizeBytes()),
          part.geometry().blockCount(),
          Frequencies.format(part.maxClockHertz()),
          typical(part.programTime(part.pageBytes())),
          typical(part.eraseTime(0)),
          id(part));
    }
    return table;
  }

  static void addFacts(SpiPart part, Table facts) {
    facts.row(
        "program " + Sizes.format(part.pageBytes()) + ", a page",
        text(part.programTime(part.pageBytes())));
    facts.row("program a byte", text(part.programTime(1)));
    for (LargeErase erase : part.largeErases()) {
      facts.row("erase " + Sizes.format(erase.sizeBytes()), text(erase.time()));
    }
    facts.row("erase the chip", text(part.chipEraseTime()));
    facts.row("write the status", text(part.statusWriteTime()));
    facts.row(
        "suspend an erase",
        part.nanos(Delay.SUSPEND) == 0
            ? "not possible"
            : delay(part, Delay.SUSPEND)
                + ", from "
                + delay(part, Delay.RESUMED_ERASE)
                + " after a resume");
    facts.row(
        "deep power-down", delay(part, Delay.SLEEP) + " in, " + delay(part, Delay.WAKE) + " out");
    facts.row("power-up", delay(part, Delay.POWER_UP));
    facts.row(
        "clock",
        "up to "
            + Frequencies.format(part.maxClockHertz())
            + "; "
            + Frequencies.format(part.plainReadClockHertz())
            + " for command 03");
    facts.row("ID", id(part));
    facts.row("dialect", PartSheet.word(part.dialect()));
  }

  static Map<String, @Nullable Object> json(SpiPart part) {
    List<?> largeErases =
        part.largeErases().stream()
            .map(
                erase ->
                    Json.object(
                        "sizeBytes",
                        erase.sizeBytes(),
                        "opcode",
                        erase.opcode(),
                        "eraseNanos",
                        PartSheet.json(erase.time())))
            .toList();
    return Json.object(
        "jedecId", part.jedecId(),
        "dialect", PartSheet.word(part.dialect()),
        "pageBytes", part.pageBytes(),
        "maxClockHertz", part.maxClockHertz(),
        "plainReadClockHertz", part.plainReadClockHertz(),
        "pageProgramNanos", PartSheet.json(part.programTime(part.pageBytes())),
        "byteProgramNanos", PartSheet.json(part.programTime(1)),
        "eraseOpcode", part.eraseOpcode(),
        "largeErases", largeErases,
        "chipEraseNanos", PartSheet.json(part.chipEraseTime()),
        "statusWriteNanos", PartSheet.json(part.statusWriteTime()),
        "delayNanos",
            Json.object(
                "suspend", part.nanos(Delay.SUSPEND),
                "resumedErase", part.nanos(Delay.RESUMED_ERASE),
                "resumedProgram", part.nanos(Delay.RESUMED_PROGRAM),
                "sleep", part.nanos(Delay.SLEEP),
                "wake", part.nanos(Delay.WAKE),
                "reset", part.nanos(Delay.RESET),
                "resetInErase", part.nanos(Delay.RESET_IN_ERASE),
                "powerUp", part.nanos(Delay.POWER_UP)));
  }

  private static String delay(SpiPart part, Delay delay) {
    return Durations.format(part.nanos(delay));
  }

  private static String id(SpiPart part) {
    int id = part.jedecId();
    return String.format("%02X %02X %02X", id >> 16, id >> 8 & 0xFF, id & 0xFF);
  }
}
