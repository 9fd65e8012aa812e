package dev.norkit.cli.internal.lab;

import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.firmware.Firmware;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

/** {@code norkit header}. */
@Command(
    name = "header",
    description = "Print norkit.h, which connects your own C to the chip model.")
public final class HeaderCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Override
  public Integer call() {
    norkit.out().print(Firmware.header());
    return Exit.OK;
  }
}
