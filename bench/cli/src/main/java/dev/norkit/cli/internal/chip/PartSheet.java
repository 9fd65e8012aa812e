package dev.norkit.cli.internal.chip;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Width;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.input.Durations;
import java.io.PrintStream;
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

  static void printList(List<Part> parts, PrintStream out) {
    Table table = new Table("<>><>><");
    table.row("part", "size", "blocks", "boot", "program", "erase", "IDs");
    for (Part part : parts) {
      Geometry blocks = part.geometry();
      table.row(
          part.name(),
          Sizes.format(blocks.sizeBytes()),
          blocks.blockCount(),
          part.topBoot() ? "top" : "bottom",
          Durations.format(part.programTime(Width.X16).typicalNanos()),
          Durations.format(part.eraseTime(blocks.blockAt(blocks.sizeBytes() / 2)).typicalNanos()),
          String.format("%02X %04X", part.makerId(), part.deviceId()));
    }
    table.print(out);
    out.println();
    out.println("Times are typical, for a word and a main block. 'norkit parts PART' shows one.");
  }

  static void print(Part part, PrintStream out) {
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
    facts.print(out);
  }

  static Map<String, @Nullable Object> json(Part part) {
    List<Object> regions = new ArrayList<>();
    for (Region region : regions(part.geometry())) {
      regions.add(
          Json.object(
              "offset", region.offset(),
              "blockCount", region.count(),
              "blockBytes", region.blockBytes(),
              "eraseNanos", json(part.eraseTime(region.first()))));
    }
    return Json.object(
        "name", part.name(),
        "sizeBytes", part.geometry().sizeBytes(),
        "blockCount", part.geometry().blockCount(),
        "regions", regions,
        "endurance", part.endurance(),
        "makerId", part.makerId(),
        "deviceId", part.deviceId(),
        "unlock", List.of(part.unlock1(), part.unlock2()),
        "speedGradesNanos", part.speedGrades(),
        "wordProgramNanos", json(part.programTime(Width.X16)),
        "byteProgramNanos", json(part.programTime(Width.X8)),
        "chipEraseNanos", json(part.chipEraseTime()),
        "suspendNanos", json(part.suspendLatency()),
        "eraseWindowNanos", part.eraseWindowNanos(),
        "features", features(part));
  }

  /** A row for each region, with one of its blocks drawn to scale. */
  private static Table blockMap(Part part) {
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

  private static List<String> features(Part part) {
    return part.features().stream().map(f -> f.name().toLowerCase(Locale.ROOT)).toList();
  }

  private static String text(Time time) {
    return Durations.format(time.typicalNanos())
        + " (max "
        + Durations.format(time.maxNanos())
        + ")";
  }

  private static Object json(Time time) {
    return Json.object("typical", time.typicalNanos(), "max", time.maxNanos());
  }
}
