package dev.norkit.cli.internal.chip;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.spi.SpiChip;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Interruption;
import dev.norkit.cli.internal.common.Root;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "serprog",
    description = "Be an SPI chip on a programmer, for flashrom on this machine.",
    footer = "%nThen: flashrom -p serprog:ip=127.0.0.1:PORT")
public final class SerprogCommand implements Callable<Integer> {
  private static final int MAX_PORT = 65_535;

  @ParentCommand Root norkit;

  @Mixin BareChip bare;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "On 127.0.0.1; 0 (default) picks a free one.")
  int port;

  @Option(names = "--once", description = "End after one client.")
  boolean once;

  @Override
  public Integer call() throws IOException {
    FlashPart part = bare.part();
    if (!(part instanceof SpiPart spi)) {
      throw new InputException(part.name() + " is not an SPI part; 'norkit parts' lists them");
    } else if (port < 0 || port > MAX_PORT) {
      throw new InputException("--port is from 0 to " + MAX_PORT + ", not " + port);
    }
    SpiChip chip = bare.build(SpiChip.builder(spi), norkit);
    try (Interruption stop = new Interruption();
        ChipImage image = bare.open(chip, norkit);
        ServerSocket server = listen()) {
      stop.closes(server);
      norkit.println("listening on 127.0.0.1:" + server.getLocalPort());
      norkit.out().flush();
      while (serve(server, chip, stop) && !once) {
        image.save();
      }
      image.finish();
    }
    return Exit.OK;
  }

  private ServerSocket listen() throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    } catch (BindException e) {
      throw new InputException("cannot listen on 127.0.0.1:" + port + ": " + e.getMessage());
    }
  }

  /** Serves one client, and returns false if the process is ending instead. */
  private boolean serve(ServerSocket server, SpiChip chip, Interruption stop) throws IOException {
    Socket client;
    try {
      client = server.accept();
    } catch (IOException e) {
      if (stop.requested()) {
        return false;
      }
      throw e;
    }
    try (client) {
      stop.closes(server, client);
      client.setTcpNoDelay(true);
      new Serprog(chip, client.getInputStream(), client.getOutputStream()).converse();
    } catch (IOException e) {
      norkit.note("the client left in the middle of a command");
    }
    // The chip keeps its supply between clients, and so finishes what it was doing.
    chip.waitForEvent();
    return !stop.requested();
  }
}
