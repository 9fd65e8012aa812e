package dev.norkit.cli.internal.image;

import dev.norkit.chip.FlashPart;
import dev.norkit.cli.internal.common.Inputs;
import dev.norkit.cli.internal.common.SizeConverter;
import java.io.IOException;
import picocli.CommandLine.Option;

/** The chip that an image is for, and where the CPU sees it. */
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

  FlashPart part() throws IOException {
    return Inputs.part(part);
  }
}
