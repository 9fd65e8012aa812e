package dev.norkit.cli.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Format 2 dumps in which more is wrong than the bytes of one file. */
class UnknownLossTest extends ImageFixture {
  @Test
  void aLostChangeStopsReadsUntilItIsAccepted() throws IOException {
    Path files = files("files", 5, 300);
    succeed("mkfs", "--from", files, "--size", "32K");
    byte[] damaged = bytes();
    int at = locate(random(2, 300), 0);
    Arrays.fill(damaged, at - 40, at + 20, (byte) 0x55);
    Files.write(image, damaged);
    Path out = folder.resolve("out");

    refuse(1, "fsck --accept-loss", "cat", "f0");
    refuse(1, "fsck --accept-loss", "rm", "f0");
    assertThat(run("fsck", "--json").json().at("/volumes/0/lossPending").asBoolean()).isTrue();
    assertThat(run("ls").out()).contains("f0", "f4");
    assertThat(run("extract", out).status()).isOne();
    assertThat(out.resolve("f4")).hasSameBinaryContentAs(files.resolve("f4"));
    assertThat(image).hasBinaryContent(damaged);

    assertThat(succeed("fsck", "--accept-loss").err()).contains("accepted: ");

    assertThat(succeed("cat", "f4").bytes()).isEqualTo(random(4, 300));
    succeed("rm", "f0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterAnyBurstOfDamageNothingFalseIsSavedAndTheLossCanBeAccepted(boolean store)
      throws IOException {
    Path files = files("files", 70, 40);
    Map<String, String> right = contents(files);
    succeed("mkfs", "--from", files, "--size", "32K", store ? "--store" : "--force");
    byte[] good = Arrays.copyOf(bytes(), 32 << 10);
    int[] used = IntStream.range(0, good.length - 24).filter(i -> good[i] != -1).toArray();
    Random random = new Random(1);
    int pending = 0;
    int rescued = 0;
    for (int round = 0; round < 25; round++) {
      byte[] bad = good.clone();
      System.arraycopy(random(round, 24), 0, bad, used[random.nextInt(used.length)], 24);
      Files.write(image, bad);
      Path out = folder.resolve("out" + round);

      Run extract = run("extract", out);

      assertThat(extract.status()).as(round + extract.err()).isBetween(0, 1);
      Map<String, String> saved = contents(out);
      if (extract.status() == 0) {
        assertThat(saved).as("round " + round).isEqualTo(right);
      }
      saved.keySet().removeIf(name -> name.startsWith("#lost-") || name.endsWith(".damaged"));
      // Where a name outlives its content, the file is left empty.
      saved.keySet().removeIf(name -> out.resolve(name).toFile().length() == 0);
      assertThat(right).as("round " + round).containsAllEntriesOf(saved);
      rescued += saved.size();
      pending += run("fsck").out().contains("--accept-loss") ? 1 : 0;
      Run accept = run("fsck", "--accept-loss", "--json");
      assertThat(accept.json().at("/volumes/0/lossPending").asText())
          .as(round + accept.err())
          .isEqualTo("false");
      succeed("put", files.resolve("f0"), "new");
    }
    assertThat(pending).isPositive();
    assertThat(rescued).as("files that came back whole").isGreaterThan(25 * 60);
  }

  @Test
  void anUpdateThatStoppedAfterOneBlockIsReported() throws IOException {
    Path newer = folder.resolve("newer.bin");
    for (Path file : new Path[] {image, newer}) {
      Path files = files("of " + file.getFileName(), file == image ? 10 : 11, 10_000);
      Run mkfs =
          Run.norkit(
              "mkfs",
              file,
              "--part",
              "M29W320DB",
              "--offset",
              "64K",
              "--size",
              "512K",
              "--partition-only",
              "--from",
              files);
      assertThat(mkfs.status()).isZero();
    }
    byte[] mixed = bytes();
    System.arraycopy(Files.readAllBytes(newer), 0, mixed, 0, 64 << 10);
    Files.write(image, mixed);

    Run fsck = run("fsck");

    assertThat(fsck.status()).isOne();
    assertThat(fsck.out()).contains("parts of two volumes");
    refuse(2, "parts of two volumes", "cat", "f1");
  }

  @Test
  void aDumpWithoutItsTrailingFfIsWhole() throws IOException {
    Run.norkit("mkfs", image, "--part", "W25Q32JV", "--size", "1M", "--from", tree);
    byte[] bytes = bytes();
    int last = IntStream.range(0, bytes.length).filter(i -> bytes[i] != -1).max().orElseThrow();
    Files.write(image, Arrays.copyOf(bytes, last + 1));

    succeed("fsck");
    succeed("rm", "zeros");
  }

  private Path files(String name, int count, int size) throws IOException {
    Path files = Files.createDirectory(folder.resolve(name));
    for (int i = 0; i < count; i++) {
      Files.write(files.resolve("f" + i), random(i, size));
    }
    return files;
  }
}
