package dev.norkit.cli.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A small tree, and ways to run the image commands on it. */
abstract class ImageFixture {
  static final int CHIP = 256 << 10;
  static final byte[] FONT = random(1, 70_000);

  @TempDir Path folder;
  Path tree;
  Path image;

  @BeforeEach
  void plantTree() throws IOException {
    tree = folder.resolve("tree");
    image = folder.resolve("chip.bin");
    Files.createDirectories(tree.resolve("etc/empty"));
    Files.writeString(tree.resolve("etc/motd"), "hello\n");
    Files.write(tree.resolve("font 100%.bin"), FONT);
    Files.write(tree.resolve("nothing"), new byte[0]);
    Files.write(tree.resolve("zeros"), new byte[300]);
  }

  /** Runs a command on {@link #image}. */
  Run run(String command, Object... args) {
    Stream<Object> part = command.equals("mkfs") ? Stream.of("--part", "M29F200B") : Stream.of();
    return Run.norkit(
        Stream.of(Stream.of(command, image), part, Stream.of(args)).flatMap(s -> s).toArray());
  }

  Run succeed(String command, Object... args) {
    Run run = run(command, args);
    assertThat(run.status()).as(run.err() + run.out()).isZero();
    return run;
  }

  /** Expects a status and a message, with the image as it was. */
  void refuse(int status, String message, String command, Object... args) throws IOException {
    byte[] before = bytes();
    Run run = run(command, args);
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out()).isEmpty();
    assertThat(image).hasBinaryContent(before);
  }

  byte[] bytes() throws IOException {
    return Files.readAllBytes(image);
  }

  /** Where 16 bytes from {@code from} in {@code data} lie in the image. */
  int locate(byte[] data, int from) throws IOException {
    byte[] bytes = bytes();
    return IntStream.range(0, bytes.length - 16)
        .filter(at -> Arrays.equals(bytes, at, at + 16, data, from, from + 16))
        .findFirst()
        .orElseThrow();
  }

  static byte[] random(long seed, int length) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  /** Each path below a directory, with a digest of its contents. */
  static Map<String, String> contents(Path root) throws IOException {
    Map<String, String> found = new TreeMap<>();
    try (Stream<Path> walk = Files.walk(root)) {
      for (Path path : walk.skip(1).toList()) {
        found.put(
            root.relativize(path).toString(),
            Files.isDirectory(path) ? "directory" : "" + Arrays.hashCode(Files.readAllBytes(path)));
      }
    }
    return found;
  }
}
