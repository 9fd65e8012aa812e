package dev.norkit.cli.internal.image;

import dev.norkit.chip.Geometry;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.wear.PartFile;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The chip that a whole-chip image is for, and where the CPU sees it. */
final class ChipOptions {
  @Option(
      names = "--part",
      required = true,
      paramLabel = "PART",
      description = "The chip: a name or a part file.")
  String part = "";

  @Option(
      names = "--base",
      paramLabel = "ADDR",
      converter = SizeConverter.class,
      description = "The address that records give to the chip's first byte (default 0).")
  long base;

  Geometry geometry() throws IOException {
    return PartFile.resolve(part, Path.of("")).geometry();
  }
}
