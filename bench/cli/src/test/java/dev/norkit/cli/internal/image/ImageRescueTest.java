package dev.norkit.cli.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** fsck and extract, on dumps that have something wrong with them. */
class ImageRescueTest extends ImageFixture {
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aDamagedFileIsNamedAndTheRestIsSaved(int format) throws IOException {
    succeed("mkfs", "--format", format, "--from", tree, "--offset", "16K");
    int at = locate(FONT, 30_100);
    byte[] damaged = bytes();
    damaged[at] ^= 4;
    Files.write(image, damaged);
    Path out = folder.resolve("out");

    Run fsck = run("fsck", "--json");
    Run extract = run("extract", out);

    JsonNode damage = fsck.json().at("/volumes/0/damage");
    assertThat(damage).hasSize(1);
    assertThat(damage.at("/0/owner").asText()).isEqualTo("/font 100%.bin");
    assertThat(damage.at("/0/address").asInt()).isBetween(at - 1100, at);
    assertThat(List.of(fsck.status(), extract.status())).containsOnly(1);
    Matcher lost = Pattern.compile("font 100%.bin: bytes (\\d+)-(\\d+) of").matcher(extract.out());
    assertThat(lost.find()).isTrue();
    int start = Integer.parseInt(lost.group(1));
    int end = Integer.parseInt(lost.group(2)) + 1;
    assertThat(damage.at("/0/problem").asText()).contains(start + " to " + (end - 1));
    byte[] expected = FONT.clone();
    Arrays.fill(expected, start, end, (byte) 0);
    assertThat(out.resolve("font 100%.bin.damaged")).hasBinaryContent(expected);
    assertThat(out.resolve("font 100%.bin")).doesNotExist();
    assertThat(out.resolve("etc/motd")).hasContent("hello");
    refuse(1, "is damaged", "cat", "font 100%.bin");
    assertThat(image).hasBinaryContent(damaged);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 0x4000, 0x6000})
  void aWipedBlockOfFormat1IsDamageThoughNothingElseRefersToIt(int start) throws IOException {
    Path small = Files.createDirectory(folder.resolve("small"));
    for (int i = 0; i < 40; i++) {
      Files.write(small.resolve("f" + i), random(i, 700));
    }
    succeed("mkfs", "--format", 1, "--from", small);
    byte[] wiped = bytes();
    Arrays.fill(wiped, start, start + 64, (byte) 0);
    Files.write(image, wiped);

    assertThat(List.of(run("fsck").status(), run("ls").status())).containsOnly(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aTornTailIsNotDamage(int format) throws IOException {
    succeed("mkfs", "--format", format, "--from", tree);
    byte[] before = bytes();
    byte[] update = random(5, 400);
    succeed("put", Files.write(folder.resolve("update"), update), "etc/motd");
    byte[] torn = bytes();
    int cut = locate(update, 200) & ~1;
    System.arraycopy(before, cut, torn, cut, 400);
    Files.write(image, torn);

    assertThat(succeed("fsck").out()).contains("no damage", "torn tail at 0x");
    assertThat(succeed("cat", "etc/motd").out()).isEqualTo("hello\n");
    assertThat(image).hasBinaryContent(torn);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aDumpThatIsCutShortIsAFindingAndIsNotWrittenTo(int format) throws IOException {
    succeed("mkfs", "--format", format, "--from", tree.resolve("etc"));
    Files.write(image, Arrays.copyOf(bytes(), CHIP / 2));

    Run fsck = run("fsck");

    assertThat(fsck.status()).isEqualTo(1);
    assertThat(fsck.out()).contains("cut short: it ends at 0x20000");
    refuse(1, "cut short", "rm", "motd");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void randomDamageNeverCrashesAndNeverPassesForGood(int format) throws IOException {
    Files.write(tree.resolve("font 100%.bin"), Arrays.copyOf(FONT, 1500));
    succeed("mkfs", "--format", format, "--from", tree, "--size", "32K");
    succeed("put", tree.resolve("nothing"), "last");
    Files.write(tree.resolve("last"), new byte[0]);
    byte[] good = Arrays.copyOf(bytes(), 32 << 10);
    int[] used = IntStream.range(0, good.length).filter(i -> good[i] != -1).toArray();
    Random random = new Random(1);
    int findings = 0;
    for (int round = 0; round < 80; round++) {
      byte[] bad = good.clone();
      bad[used[random.nextInt(used.length)]] ^= (byte) (1 << random.nextInt(8));
      Files.write(image, bad);
      Path out = folder.resolve("out" + round);

      Run extract = run("extract", out);

      assertThat(extract.status()).as(extract.err()).isBetween(0, 1);
      if (extract.status() == 0) {
        assertThat(contents(out)).as("round " + round).isEqualTo(contents(tree));
      } else {
        assertThat(run("fsck").status()).isEqualTo(1);
        findings++;
      }
    }
    assertThat(findings).isGreaterThan(40);
  }

  @Test
  void noNameLeadsOutOfTheDirectory() throws IOException {
    succeed("mkfs", "--store");
    Path deep = folder.resolve("jail/out");
    List<String> keys =
        List.of(
            "..", ".", "../x", "a/b", "a%2Fb", "a\0b", "/" + "é".repeat(120), folder + "/jail/y");
    for (String key : keys) {
      assertThat(Run.withInput(key, "put", image, "-", key).status()).isZero();
    }

    assertThat(succeed("extract", deep).out()).contains("renamed: ../x is saved as");

    assertThat(folder.resolve("jail").toFile().list()).containsExactly("out");
    assertThat(deep.toFile().listFiles())
        .extracting(file -> Files.readString(file.toPath()))
        .containsExactlyInAnyOrderElementsOf(keys);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void extractOverwritesNothingAndFollowsNoLink() throws IOException {
    succeed("mkfs", "--from", tree);
    Path out = Files.createDirectory(folder.resolve("out"));
    Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
    Files.createSymbolicLink(out.resolve("etc"), elsewhere);

    refuse(2, "etc: already exists", "extract", out);
    refuse(2, "motd: already exists", "extract", tree);

    assertThat(elsewhere).isEmptyDirectory();
    assertThat(out.toFile().list()).containsExactly("etc");
  }
}
