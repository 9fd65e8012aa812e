package dev.norkit.wear.internal.report;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Shows where partitions lie in the chip, and how worn the blocks of each one are. */
final class BlockMap {
  static final String CAPTION =
      "Each row has its own scale. A column is a block, or the most worn of a few neighbours, and its"
          + " height is its erases in the run.";

  private static final int MAX_COLUMNS = 256;
  private static final int WIDTH = 1000;
  private static final int HEIGHT = 100;

  private BlockMap() {}

  /** The whole chip to scale, with the given partitions in their colours and the others grey. */
  static void chip(Html html, Product product, List<PartitionSpec> coloured) {
    double size = product.part().geometry().sizeBytes();
    Bars.row(
        html,
        "The whole " + product.part().name(),
        Sizes.format((long) size),
        () -> {
          for (PartitionSpec partition : product.partitions()) {
            int index = coloured.indexOf(partition);
            String style = index < 0 ? "reserved" : "bar placed " + Html.series(index);
            html.stretch(
                style, partition.offset() / size, partition.end() / size, partition.describe());
          }
        });
  }

  static void partition(
      Html html, String title, int series, Product product, Measurement.Partition partition) {
    PartitionSpec spec = partition.spec();
    Geometry blocks = product.part().geometry().slice(spec.offset(), spec.sizeBytes());
    String erases =
        (partition.lowest() == partition.highest()
                ? ""
                : Figures.exact(partition.lowest()) + " to ")
            + Figures.count(partition.highest(), "erase");
    html.within(
        "div",
        "row blocks " + Html.series(series),
        () -> {
          html.element("span", "key", title);
          html.element("span", "figure", "%s at 0x%X; %s".formatted(blocks, spec.offset(), erases));
          html.markup(columns(blocks, partition));
        });
  }

  /** A drawing with no text, which can therefore be stretched to any width. */
  private static String columns(Geometry blocks, Measurement.Partition partition) {
    StringBuilder svg =
        new StringBuilder(
            "<svg viewBox=\"0 0 %s %s\" preserveAspectRatio=\"none\" role=\"img\" aria-label=\"Erases by block\">"
                .formatted(WIDTH, HEIGHT));
    int step = (blocks.blockCount() + MAX_COLUMNS - 1) / MAX_COLUMNS;
    double scale = (double) WIDTH / blocks.sizeBytes();
    for (int first = 0; first < blocks.blockCount(); first += step) {
      int end = Math.min(first + step, blocks.blockCount());
      long erases = Collections.max(partition.eraseCounts().subList(first, end));
      double width = scale * (blocks.blockEnd(end - 1) - blocks.blockStart(first));
      double height = erases == 0 ? 0 : Math.max((double) HEIGHT * erases / partition.highest(), 2);
      svg.append(
          String.format(
              Locale.ROOT,
              "<rect class=\"block\" x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\"><title>0x%X: %s</title></rect>",
              scale * blocks.blockStart(first),
              HEIGHT - height,
              width > 10 ? width - 2 : width,
              height,
              partition.spec().offset() + blocks.blockStart(first),
              Figures.count(erases, "erase")));
    }
    return svg + "</svg>";
  }
}
