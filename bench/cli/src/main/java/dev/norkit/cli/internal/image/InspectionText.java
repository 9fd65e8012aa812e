package dev.norkit.cli.internal.image;

import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.cli.internal.image.Catalog.Item;
import dev.norkit.cli.internal.image.Inspection.Block;
import dev.norkit.cli.internal.image.Inspection.Damage;
import dev.norkit.ftl.VolumeKind;
import java.util.IntSummaryStatistics;
import java.util.List;

/** Prints an {@link Inspection} for people, verdict first. */
final class InspectionText {
  /** Every built-in part gets a row a block. With more blocks than this, neighbours share one. */
  private static final int MAX_BLOCK_ROWS = 70;

  private static final int BAR_COLUMNS = 20;

  private final Inspection result;
  private final Root norkit;

  InspectionText(Inspection result, Root norkit) {
    this.result = result;
    this.norkit = norkit;
  }

  void print(String title) {
    norkit.println(title + ": " + (result.damage().isEmpty() ? "no damage" : "DAMAGED"));
    result.damage().forEach(damage -> norkit.println("damage: " + describe(damage)));
    if (result.lossPending()) {
      norkit.println("Reads that this might affect fail. " + Rescue.ADVICE);
    }
    for (long address : result.tornTails()) {
      norkit.println(
          String.format(
              "torn tail at 0x%X: a power cut stopped a write that had not returned; harmless",
              address));
    }
    if (!result.blocks().isEmpty()) {
      printContents();
      norkit.println("");
      printBlocks();
    }
  }

  static String describe(Damage damage) {
    return (damage.owner() == null ? "" : damage.owner() + ": ")
        + damage.problem()
        + (damage.address() == null ? "" : String.format(" at 0x%X", damage.address()));
  }

  private void printContents() {
    boolean store = result.volume().kind() == VolumeKind.STORE;
    List<Item> files = result.items().stream().filter(item -> !item.isDirectory()).toList();
    norkit.println(
        String.format(
            "%s with %s; %s free of %s; format %d",
            Table.count(files.size(), store ? "key" : "file"),
            Sizes.approximate(files.stream().mapToLong(Item::size).sum()),
            Sizes.approximate(result.freeBytes()),
            Sizes.approximate(result.capacityBytes()),
            result.formatVersion()));
    if (store && !files.isEmpty()) {
      Table keys = new Table("><").row("bytes", "key");
      files.forEach(key -> keys.row(key.size(), key.path()));
      norkit.println("");
      keys.print(norkit.out());
    }
  }

  private void printBlocks() {
    List<Block> blocks = result.blocks();
    int perRow = (blocks.size() + MAX_BLOCK_ROWS - 1) / MAX_BLOCK_ROWS;
    Table table = new Table("<<>>><<").row("block", "address", "size", "erases", "live");
    for (int first = 0; first < blocks.size(); first += perRow) {
      List<Block> row = blocks.subList(first, Math.min(first + perRow, blocks.size()));
      long size = row.stream().mapToLong(Block::sizeBytes).sum();
      long live = row.stream().mapToLong(Block::liveBytes).sum();
      long retired = row.stream().filter(Block::retired).count();
      IntSummaryStatistics erases = row.stream().mapToInt(Block::eraseCount).summaryStatistics();
      int filled = (int) Math.min(BAR_COLUMNS, (live * BAR_COLUMNS + size - 1) / size);
      table.row(
          range(first, first + row.size() - 1),
          Table.address(row.get(0).address()),
          Sizes.approximate(size),
          range(erases.getMin(), erases.getMax()),
          Sizes.approximate(live),
          "#".repeat(filled) + ".".repeat(BAR_COLUMNS - filled),
          retired == 0 ? "" : (perRow == 1 ? "" : retired + " ") + "retired");
    }
    table.print(norkit.out());
  }

  private static String range(int low, int high) {
    return low == high ? String.valueOf(low) : low + "-" + high;
  }
}
