package dev.norkit.cli.internal.chip;

import dev.norkit.chip.InputException;
import dev.norkit.chip.Width;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.image.ImageFormat;
import dev.norkit.chip.image.LockedFile;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.ChipBuilder;
import dev.norkit.chip.model.Damage;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Timing;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.wear.PartFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "bus",
    description = "Drive the bare chip, a line at a time, on standard input and output.",
    footer = {
      "%nRequests, with byte offsets for addresses:",
      "  readw ADDR | writew ADDR VALUE    (readb and writeb in x8)",
      "  clock_step [NS] | ready | power off|on | protect ADDR | unprotect",
      "  pin reset low|high|vid | pin wp low|high|vpp",
      "  pin a9 normal|vid | pin byte low|high"
    })
public final class BusCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Option(
      names = "--part",
      required = true,
      paramLabel = "PART",
      description = "The chip: a name or a part file.")
  String partName = "";

  @Option(names = "--x8", description = "Start with BYTE low.")
  boolean x8;

  @Option(names = "--image", paramLabel = "FILE", description = "The cells at the start.")
  @Nullable Path imageFile;

  @Option(names = "--save", description = "Write the cells back to the image when the input ends.")
  boolean save;

  @Option(names = "--seed", paramLabel = "N", description = "Settles every choice (default 1).")
  long seed = 1;

  @Option(
      names = "--faults",
      paramLabel = "LEVEL",
      description = "What a cut leaves: clean, torn or unstable (default).")
  FaultLevel faults = FaultLevel.UNSTABLE;

  @Option(names = "--timing", paramLabel = "TIMES", description = "typical (default) or max.")
  Timing timing = Timing.TYPICAL;

  @Option(
      names = "--speed-grade",
      paramLabel = "NS",
      description = "The bus cycle time (default: the part's fastest).")
  @Nullable Integer speedGrade;

  @Option(
      names = "--starvation",
      description = "An erase suspended within 500 us of its resume makes no progress.")
  boolean starvation;

  @Option(
      names = "--trace",
      description = "Say on standard error what the chip made of each cycle.")
  boolean trace;

  @Override
  public Integer call() throws IOException {
    Chip chip = chip();
    if (imageFile == null && save) {
      throw new InputException("--save needs --image FILE");
    } else if (imageFile == null) {
      converse(chip);
    } else if (save) {
      converseAndSave(chip, imageFile);
    } else {
      Image image = load(chip, imageFile);
      converse(chip);
      if (!Arrays.equals(chip.dump(), image.bytes())) {
        norkit.note("the cells changed, but " + imageFile + " did not; --save writes them back");
      }
    }
    return Exit.OK;
  }

  private Chip chip() throws IOException {
    ChipBuilder builder =
        Chip.builder(PartFile.resolve(partName, Path.of("")))
            .width(x8 ? Width.X8 : Width.X16)
            .faults(faults)
            .timing(timing)
            .suspendStarvation(starvation)
            .seed(seed);
    Chip chip = (speedGrade == null ? builder : builder.speedGrade(speedGrade)).build();
    chip.trace(trace ? norkit::note : null);
    return chip;
  }

  private Image load(Chip chip, Path file) throws IOException {
    Image image = Image.read(file, chip.part().geometry().sizeBytes(), 0);
    image.warnings().forEach(norkit::note);
    chip.load(0, image.bytes());
    return image;
  }

  private void converseAndSave(Chip chip, Path file) throws IOException {
    try (LockedFile target = norkit.lock(file)) {
      int size = chip.part().geometry().sizeBytes();
      Image image =
          Files.exists(file)
              ? load(chip, file)
              : Image.blank(size, 0, ImageFormat.byExtension(file).orElse(ImageFormat.RAW));
      converse(chip);
      // The end of the input is the end of the supply.
      boolean inFlight = chip.erasing() || !chip.ready();
      Damage damage = chip.powerOff();
      if (inFlight) {
        norkit.note("the input ended with the chip busy: " + damage);
      }
      System.arraycopy(chip.dump(), 0, image.bytes(), 0, size);
      target.replace(out -> image.write(out, image.format()));
    }
  }

  private void converse(Chip chip) throws IOException {
    BusProtocol protocol = new BusProtocol(chip);
    RequestLines requests = new RequestLines(norkit.in());
    for (String line = requests.next(); line != null; line = requests.next()) {
      Optional<String> reply = protocol.answer(line);
      if (reply.isPresent()) {
        norkit.out().print(reply.get() + "\n");
        // This flushes, and tells when nobody is listening any more.
        if (norkit.out().checkError()) {
          return;
        }
      }
    }
  }
}
