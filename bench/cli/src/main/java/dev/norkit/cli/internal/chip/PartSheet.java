package dev.norkit.cli.internal.chip;

import dev.norkit.chip.Currents;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.FlashPart.Family;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.text.Frequencies;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.input.Durations;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code parts} says of a part, as text and as JSON. */
final class PartSheet {
  private static final int BAR_COLUMNS = 16;

  /** Neighbouring blocks of one size. */
  private record Region(int first, int count, int offset, int blockBytes) {}

  private PartSheet() {}

  /** The key of a family's list in JSON. That of the parallel parts came first, and is plain. */
  static String listKey(Family family) {
    return switch (family) {
      case PARALLEL -> "parts";
      case SPI -> "spiParts";
      case MCU -> "mcuParts";
    };
  }

  static void printList(PrintStream out) {
    ParallelSheet.list(builtIn(Part.class)).print(out);
    out.println();
    SpiSheet.list(builtIn(SpiPart.class)).print(out);
    out.println();
    McuSheet.list(builtIn(McuPart.class)).print(out);
    out.println();
    out.println(
        "Times are typical, for a word or page and a main block. 'norkit parts PART' shows one.");
  }

  static void print(FlashPart part, PrintStream out) {
    out.printf(
        Locale.ROOT,
        "%s: %s in %d blocks, each rated for %,d erases%n%n",
        part.name(),
        Sizes.format(part.geometry().sizeBytes()),
        part.geometry().blockCount(),
        part.endurance());
    blockMap(part).print(out);
    out.println();
    Table facts = new Table("<<");
    switch (part.family()) {
      case PARALLEL -> ParallelSheet.addFacts((Part) part, facts);
      case SPI -> SpiSheet.addFacts((SpiPart) part, facts);
      case MCU -> McuSheet.addFacts((McuPart) part, facts);
    }
    part.currents().ifPresent(currents -> addCurrents(part.family(), currents, facts));
    facts.print(out);
  }

  static Map<String, @Nullable Object> json(FlashPart part) {
    List<Object> regions = new ArrayList<>();
    for (Region region : regions(part.geometry())) {
      regions.add(
          Json.object(
              "offset", region.offset(),
              "blockCount", region.count(),
              "blockBytes", region.blockBytes(),
              "eraseNanos", json(part.eraseTime(region.first()))));
    }
    Map<String, @Nullable Object> sheet =
        Json.object(
            "name", part.name(),
            "sizeBytes", part.geometry().sizeBytes(),
            "blockCount", part.geometry().blockCount(),
            "regions", regions,
            "endurance", part.endurance());
    sheet.putAll(
        switch (part.family()) {
          case PARALLEL -> ParallelSheet.json((Part) part);
          case SPI -> SpiSheet.json((SpiPart) part);
          case MCU -> McuSheet.json((McuPart) part);
        });
    if (part.family() != Family.PARALLEL) {
      sheet.put("currents", part.currents().map(PartSheet::json).orElse(null));
    }
    return sheet;
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static <P extends FlashPart> List<P> builtIn(Class<P> kind) {
    return Parts.every().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private static void addCurrents(Family family, Currents currents, Table facts) {
    facts.row(
        "current at " + number(currents.volts()) + " V",
        "program "
            + amps(currents.programMilliamps())
            + ", erase "
            + amps(currents.eraseMilliamps()));
    if (currents.readMilliamps() + currents.standbyMilliamps() > 0) {
      long hertz = Math.round(currents.readsPerSecond() * (family == Family.SPI ? Byte.SIZE : 1));
      facts.row(
          "",
          "read "
              + amps(currents.readMilliamps())
              + " at "
              + Frequencies.format(hertz)
              + ", standby "
              + amps(currents.standbyMilliamps())
              + (family == Family.SPI ? ", sleep " + amps(currents.sleepMilliamps()) : ""));
    }
  }

  private static String amps(double milliamps) {
    return milliamps >= 1 ? number(milliamps) + " mA" : number(milliamps * 1000) + " uA";
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  private static Object json(Currents currents) {
    return Json.object(
        "volts", currents.volts(),
        "readMilliamps", currents.readMilliamps(),
        "readsPerSecond", currents.readsPerSecond(),
        "programMilliamps", currents.programMilliamps(),
        "eraseMilliamps", currents.eraseMilliamps(),
        "standbyMilliamps", currents.standbyMilliamps(),
        "sleepMilliamps", currents.sleepMilliamps());
  }

  /** A row for each region, with one of its blocks drawn to scale. */
  private static Table blockMap(FlashPart part) {
    List<Region> regions = regions(part.geometry());
    int largest = regions.stream().mapToInt(Region::blockBytes).max().orElseThrow();
    Table table = new Table("<<><<").row("block", "addresses", "size", "", "erase");
    for (Region region : regions) {
      int last = region.first() + region.count() - 1;
      int columns = (int) Math.max(1, (long) BAR_COLUMNS * region.blockBytes() / largest);
      table.row(
          region.first() + (region.count() > 1 ? "-" + last : ""),
          Table.address(region.offset()) + "-" + Table.address(part.geometry().blockEnd(last) - 1),
          (region.count() > 1 ? region.count() + " x " : "") + Sizes.format(region.blockBytes()),
          "#".repeat(columns),
          text(part.eraseTime(last)));
    }
    return table;
  }

  private static List<Region> regions(Geometry blocks) {
    List<Region> regions = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= blocks.blockCount(); next++) {
      if (next == blocks.blockCount() || blocks.blockSize(next) != blocks.blockSize(first)) {
        regions.add(
            new Region(first, next - first, blocks.blockStart(first), blocks.blockSize(first)));
        first = next;
      }
    }
    return regions;
  }

  static String typical(Time time) {
    return Durations.format(time.typicalNanos());
  }

  static String text(Time time) {
    return Durations.format(time.typicalNanos())
        + " (max "
        + Durations.format(time.maxNanos())
        + ")";
  }

  static Object json(Time time) {
    return Json.object("typical", time.typicalNanos(), "max", time.maxNanos());
  }
}
