package dev.norkit.cli.internal.chip;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.FlashChipBuilder;
import dev.norkit.chip.model.Timing;
import dev.norkit.chip.text.Frequencies;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.wear.PartFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that hand a bare chip to another program. */
final class BareChip {
  @Option(
      names = "--part",
      required = true,
      paramLabel = "PART",
      description = "The chip: a name or a part file.")
  String partName = "";

  @Option(names = "--image", paramLabel = "FILE", description = "The cells at the start.")
  @Nullable Path imageFile;

  @Option(names = "--save", description = "Write the cells back to the image at the end.")
  boolean save;

  @Option(names = "--seed", paramLabel = "N", description = "Settles every choice (default 1).")
  long seed = 1;

  @Option(
      names = "--faults",
      paramLabel = "LEVEL",
      description = "What a cut leaves: clean, torn, unstable (default) or harsh.")
  FaultLevel faults = FaultLevel.UNSTABLE;

  @Option(names = "--timing", paramLabel = "TIMES", description = "typical (default) or max.")
  Timing timing = Timing.TYPICAL;

  @Option(
      names = "--clock",
      paramLabel = "RATE",
      description = "The SPI clock (default 40MHz, or the part's limit).")
  @Nullable String clock;

  @Option(
      names = "--trace",
      description = "Say on standard error what the chip made of each access.")
  boolean trace;

  FlashPart part() throws IOException {
    return PartFile.resolveAny(partName, Path.of(""));
  }

  <C extends FlashChip> C build(FlashChipBuilder<C> builder, Root norkit) {
    builder.faults(faults).timing(timing).seed(seed);
    C chip = (clock == null ? builder : builder.spiClock(Frequencies.parse(clock))).build();
    chip.trace(trace ? norkit::note : null);
    return chip;
  }

  /** Loads the image into the chip, and with {@code --save} holds the file until it is closed. */
  ChipImage open(FlashChip chip, Root norkit) throws IOException {
    if (imageFile == null && save) {
      throw new InputException("--save needs --image FILE");
    }
    return new ChipImage(chip, imageFile, save, norkit);
  }
}
