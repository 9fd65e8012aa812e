package dev.norkit.wear.internal.report;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.internal.report.Plot.Point;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Draws a chip to scale: a column for each block, as high and as dark as it is worn. */
final class BlockMap {
  /** The style sheet has a colour for each. */
  private static final int SHADES = 8;

  private static final int WIDTH = 920;
  private static final int LEFT = 64;
  private static final int RIGHT = 32;
  private static final int LABEL_ROW = 17;
  private static final int MAX_LABEL_ROWS = 6;
  private static final int LABEL_CHARS = 32;

  private record Label(PartitionSpec partition, String text, double x, int row) {}

  private BlockMap() {}

  static String draw(Measurement result) {
    Geometry chip = result.product().part().geometry();
    List<PartitionSpec> partitions = result.product().partitions();
    long[] counts = new long[chip.blockCount()];
    for (int i = 0; i < partitions.size(); i++) {
      int block = chip.blockAt(partitions.get(i).offset());
      for (long count : result.partitions().get(i).eraseCounts()) {
        counts[block++] = count;
      }
    }
    List<Label> labels = labels(partitions, chip);
    int top = 18 + LABEL_ROW * (labels.stream().mapToInt(Label::row).max().orElse(0) + 1);
    long highest = result.highestErases();
    Plot plot =
        new Plot(
            "Erases by block",
            new Plot.Frame(WIDTH, top + 172, LEFT, top, RIGHT, 42),
            addresses(chip),
            Axis.linear("erases in the run", (double) Math.max(highest, 4)));
    for (int block = 0; block < counts.length; block++) {
      double start = plot.x(chip.blockStart(block));
      double end = plot.x(chip.blockEnd(block));
      end -= Math.min(1, (end - start) / 4);
      String tip =
          "Block %d at 0x%X, %s: %s"
              .formatted(
                  block,
                  chip.blockStart(block),
                  Sizes.format(chip.blockSize(block)),
                  Figures.count(counts[block], "erase"));
      Point corner = new Point(end, plot.bottom());
      plot.box("block", new Point(start, plot.top()), corner, tip);
      if (counts[block] > 0) {
        long shade = (counts[block] * SHADES - 1) / highest;
        plot.box("wear" + shade, new Point(start, plot.y((double) counts[block])), corner, tip);
      }
    }
    labels.forEach(label -> mark(plot, label));
    return plot.svg();
  }

  private static Axis addresses(Geometry chip) {
    int step = Math.max(Integer.highestOneBit(chip.sizeBytes()) / 8, 1);
    return new Axis(
        "address",
        0,
        chip.sizeBytes(),
        false,
        IntStream.rangeClosed(0, chip.sizeBytes() / step)
            .mapToObj(i -> new Axis.Tick((double) i * step, "0x%X".formatted(i * step)))
            .toList());
  }

  /** From the right, so that a label that needs a higher row passes over the ones after it. */
  private static List<Label> labels(List<PartitionSpec> partitions, Geometry chip) {
    List<Label> labels = new ArrayList<>();
    for (PartitionSpec partition :
        partitions.stream()
            .sorted(Comparator.comparingInt(PartitionSpec::offset).reversed())
            .toList()) {
      String text =
          Plot.shorten(partition.name(), LABEL_CHARS) + " (" + partition.layoutName() + ")";
      double width = text.length() * Plot.CHAR_PIXELS + 8;
      double start = LEFT + (double) partition.offset() / chip.sizeBytes() * (WIDTH - LEFT - RIGHT);
      double x = Math.min(start, WIDTH - width);
      int row =
          labels.stream().filter(l -> l.x() < x + width).mapToInt(l -> l.row() + 1).max().orElse(0);
      labels.add(new Label(partition, text, x, row % MAX_LABEL_ROWS));
    }
    return labels;
  }

  private static void mark(Plot plot, Label label) {
    double start = plot.x(label.partition().offset());
    double end = plot.x(label.partition().end());
    double baseline = plot.top() - 15 - LABEL_ROW * label.row();
    plot.box(
        label.partition().holdsData() ? "partition" : "partition reserved",
        new Point(start, plot.top() - 9),
        new Point(end - 1.5, plot.top() - 4),
        label.partition().describe());
    boolean shifted = label.x() < start - 1;
    plot.line("axis", start + 0.5, plot.top() - 9, start + 0.5, baseline + (shifted ? 3 : -10));
    plot.text("label", label.x() + 5, baseline, label.text());
  }
}
