package dev.norkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model behind {@code serprog}, with flashrom as a client that knows nothing of norkit. */
@Timeout(120)
class SerprogTest {
  private static final int SIZE = 4 << 20;

  @TempDir Path folder;

  /** A server in this JVM, for one client. */
  private static final class Server {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final FutureTask<Integer> status;
    private final int port;

    Server(Object part, Path image) throws IOException {
      PipedInputStream lines = new PipedInputStream();
      PrintStream out = new PrintStream(new PipedOutputStream(lines), true, UTF_8);
      Norkit norkit =
          new Norkit(InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8), false);
      String[] args = {
        "serprog", "--part", part.toString(), "--image", image.toString(), "--save", "--once"
      };
      status = new FutureTask<>(() -> norkit.run(args));
      Thread thread = new Thread(status);
      thread.setDaemon(true);
      thread.start();
      String first = new BufferedReader(new InputStreamReader(lines, UTF_8)).readLine();
      assertThat(first).startsWith("listening on 127.0.0.1:");
      port = Integer.parseInt(first.substring(first.indexOf(':') + 1));
    }

    /** Waits for the end, and returns what went to standard error. */
    String end() throws Exception {
      assertThat(status.get()).isZero();
      return err.toString(UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "like = 'W25Q32JV', Winbond flash chip",
    "like = 'GD25Q32C'; jedec_id = 0x123416, SFDP-capable chip"
  })
  void flashromProbesErasesWritesVerifiesAndReads(String part, String found) throws Exception {
    Path partFile = Files.writeString(folder.resolve("part.toml"), part.replace(';', '\n'));
    Path image = Files.write(folder.resolve("chip.bin"), scattered(1));
    byte[] wanted = scattered(2);
    Path input = Files.write(folder.resolve("new.bin"), wanted);
    Path output = folder.resolve("read.bin");

    assertThat(flashrom(partFile, image, "-w", input)).contains(found, "4096 kB", "VERIFIED");
    flashrom(partFile, image, "-r", output);

    assertThat(Arrays.mismatch(Files.readAllBytes(image), wanted)).isEqualTo(-1);
    assertThat(Files.mismatch(output, input)).isEqualTo(-1);
  }

  @Test
  void flashromErasesAPartWhoseSfdpTableIsWorkedOut() throws Exception {
    Path partFile =
        Files.writeString(
            folder.resolve("part.toml"), "like = 'W25Q32JV'\njedec_id = 0x123412\nsize = '256K'");
    Path image = Files.write(folder.resolve("chip.bin"), new byte[256 << 10]);

    assertThat(flashrom(partFile, image, "-E")).contains("SFDP-capable chip", "256 kB");

    assertThat(Files.readAllBytes(image)).containsOnly(0xFF);
  }

  @Test
  void answersAnUnknownCommandWithANakAndOutlivesAClientThatLeaves() throws Exception {
    Path image = folder.resolve("chip.bin");
    Server server = new Server("W25Q32JV", image);

    try (Socket client = new Socket("127.0.0.1", server.port)) {
      String commands = "7f 10 130100000300009f 1301000000000006 130500000000000200000042 130900";
      client.getOutputStream().write(HexFormat.of().parseHex(commands.replace(" ", "")));
      assertThat(client.getInputStream().readNBytes(9))
          .asHexString()
          .isEqualTo("15150606EF40160606");
    }

    assertThat(server.end()).contains("left in the middle of a command");
    assertThat(Arrays.copyOf(Files.readAllBytes(image), 2)).containsExactly(0x42, 0xFF);
  }

  /** Mostly erased, with data that crosses pages and blocks in the same places for any seed. */
  private static byte[] scattered(long seed) {
    byte[] bytes = new byte[SIZE];
    Arrays.fill(bytes, (byte) 0xFF);
    Random random = new Random(seed);
    for (int start : new int[] {0, 0x1FF81, SIZE - 9000}) {
      IntStream.range(start, start + 9000).forEach(at -> bytes[at] = (byte) random.nextInt());
    }
    return bytes;
  }

  private String flashrom(Path part, Path image, Object... action) throws Exception {
    Optional<Path> program =
        Stream.of(
                (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                    .split(File.pathSeparator))
            .map(directory -> Path.of(directory, "flashrom"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(
        program.isPresent() || "true".equals(System.getenv("CI")), "flashrom is not installed");
    Server server = new Server(part, image);
    List<String> command =
        new ArrayList<>(
            List.of(program.orElseThrow().toString(), "-p", "serprog:ip=127.0.0.1:" + server.port));
    Stream.of(action).map(String::valueOf).forEach(command::add);
    Path log = folder.resolve("flashrom.txt");
    Process flashrom =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(flashrom.waitFor(100, TimeUnit.SECONDS)).isTrue();
    } finally {
      flashrom.destroyForcibly();
    }
    assertThat(flashrom.exitValue()).as(Files.readString(log)).isZero();
    assertThat(server.end()).as("mistakes that the chip noted").isEmpty();
    return Files.readString(log);
  }
}
