package dev.norkit.chip.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import net.jqwik.api.statistics.Statistics;

class ImagePropertyTest {
  private static final int CHIP = 0x12000;
  private static final long LAST_BASE = (1L << 32) - CHIP;

  private Path file;

  @BeforeProperty
  void createFile() throws IOException {
    file = Files.createTempFile("image", ".hex");
  }

  @AfterProperty
  void deleteFile() throws IOException {
    Files.delete(file);
  }

  @Property(seed = "1", tries = 120)
  void recordsComeBackWithTheirGaps(
      @ForAll long seed, @ForAll boolean motorola, @ForAll @LongRange(max = LAST_BASE) long base)
      throws IOException {
    Image image = scattered(new Random(seed), motorola, base);
    Files.write(file, text(image));

    Image read = Image.read(file, CHIP, base);

    assertThat(read.format()).isEqualTo(image.format());
    assertThat(read.bytes()).isEqualTo(image.bytes());
    assertThat(read.givenBytes()).isEqualTo(image.givenBytes());
  }

  /** An S-record's type digit is outside its checksum, so those are left as they are. */
  @Property(seed = "2", tries = 400)
  void aDamagedCharacterIsRefusedOrHarmless(@ForAll long seed, @ForAll boolean motorola)
      throws IOException {
    Random random = new Random(seed);
    Image image = scattered(random, motorola, 0);
    byte[] text = text(image);
    int at = 1 + random.nextInt(text.length - 1);
    at += text[at - 1] == 'S' ? 1 : 0;
    text[at] = (byte) (random.nextBoolean() ? '0' + random.nextInt(10) : random.nextInt(256));
    Files.write(file, text);

    try {
      assertThat(Image.read(file, CHIP, 0).bytes()).isEqualTo(image.bytes());
      Statistics.collect("harmless");
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith(file.toString());
      Statistics.collect("refused");
    }
    Statistics.coverage(seen -> seen.check("refused").percentage(share -> share > 80));
  }

  @Property(seed = "3", tries = 400)
  void garbageGetsAMessageOrIsTakenAsRaw(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] garbage = new byte[1 + random.nextInt(200)];
    String alphabet = "::SS0000011123456789ABCDEFf \n\n\r;#/\0\u00FF\u00FE";
    for (int i = 0; i < garbage.length; i++) {
      garbage[i] = (byte) alphabet.charAt(random.nextInt(alphabet.length() - (int) (seed & 3)));
    }
    Files.write(file, garbage);

    try {
      assertThat(Image.read(file).bytes()).isEqualTo(garbage);
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith(file.toString());
    }
  }

  @Property(seed = "4", tries = 30)
  void swappingMovesEachByteAndTwiceRestores(@ForAll long seed) throws IOException {
    Image image = scattered(new Random(seed), false, 0);
    byte[] records = text(image);
    byte[] swapped = new byte[CHIP];
    for (int i = 0; i < CHIP; i++) {
      swapped[i ^ 1] = image.bytes()[i];
    }

    image.swapBytes();
    assertThat(image.bytes()).isEqualTo(swapped);
    image.swapBytes();
    assertThat(text(image)).isEqualTo(records);
  }

  private static Image scattered(Random random, boolean motorola, long base) {
    Image image =
        Image.unfilled(motorola ? ImageFormat.S_RECORD : ImageFormat.INTEL_HEX, base, CHIP);
    for (int runs = 1 + random.nextInt(5); runs > 0; runs--) {
      int start = random.nextInt(4) == 0 ? 0xFFF0 : random.nextInt(CHIP - 100);
      for (int i = random.nextInt(100); i >= 0; i--) {
        image.define(base + start + i, (byte) random.nextInt());
      }
    }
    return image;
  }

  private static byte[] text(Image image) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    image.write(out, image.format());
    return out.toByteArray();
  }
}
