package dev.norkit.cli.internal.chip;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.ChipBuilder;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.spi.SpiChip;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "bus",
    description = "Drive the bare chip, a line at a time, on standard input and output.",
    footer = {
      "%nRequests for an SPI part:",
      "  spi HEX [N]    (send the bytes, then read N)",
      "  clock_step [NS] | ready | power off|on | pin wp low|high | mistakes",
      "%nFor a parallel part, with byte offsets for addresses:",
      "  readw ADDR | writew ADDR VALUE    (readb and writeb in x8)",
      "  clock_step [NS] | ready | power off|on | protect ADDR | unprotect",
      "  pin reset low|high|vid | pin wp low|high|vpp",
      "  pin a9 normal|vid | pin byte low|high"
    })
public final class BusCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Mixin BareChip bare;

  @Option(names = "--x8", description = "Start with BYTE low.")
  boolean x8;

  @Option(
      names = "--speed-grade",
      paramLabel = "NS",
      description = "The bus cycle time (default: the part's fastest).")
  @Nullable Integer speedGrade;

  @Option(
      names = "--starvation",
      description = "An erase suspended too soon after its resume makes no progress.")
  boolean starvation;

  @Override
  public Integer call() throws IOException {
    FlashPart part = bare.part();
    BusProtocol protocol;
    FlashChip chip;
    if (part instanceof Part parallel) {
      ChipBuilder builder = Chip.builder(parallel).width(x8 ? Width.X8 : Width.X16);
      builder = speedGrade == null ? builder : builder.speedGrade(speedGrade);
      Chip built = bare.build(builder.suspendStarvation(starvation), norkit);
      protocol = new ParallelProtocol(built);
      chip = built;
    } else if (part instanceof SpiPart spi) {
      if (x8 || speedGrade != null) {
        throw new InputException(
            "--x8 and --speed-grade are for parallel parts; " + part.name() + " takes --clock");
      }
      SpiChip built = bare.build(SpiChip.builder(spi).suspendStarvation(starvation), norkit);
      protocol = new SpiProtocol(built);
      chip = built;
    } else {
      throw new InputException(
          part.name()
              + " has its flash inside, with no bus to drive; use a parallel or an SPI part");
    }
    try (ChipImage session = bare.open(chip, norkit)) {
      converse(protocol);
      session.finish();
    }
    return Exit.OK;
  }

  private void converse(BusProtocol protocol) throws IOException {
    RequestLines requests = new RequestLines(norkit.in(), protocol.maxLineLength());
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
