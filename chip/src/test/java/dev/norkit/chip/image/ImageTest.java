package dev.norkit.chip.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImageTest {
  @TempDir Path folder;

  @Test
  void padsAShortRawFileAndRefusesALongOne() throws IOException {
    Path file = Files.write(folder.resolve("a.hex"), new byte[] {0, 1, 2});

    assertThat(Image.read(file, 4, 0).bytes()).containsExactly(0, 1, 2, -1);
    assertThat(Image.readRaw(file, 4, 0, 1).bytes()).containsExactly(-1, 0, 1, 2);
    assertThatThrownBy(() -> Image.read(file, 2, 0)).hasMessageContaining("3 B do not fit");
  }

  @Test
  void refusesARawFileAboveTheLimitWithoutReadingIt() throws IOException {
    Path file = folder.resolve("disk.img");
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(Geometry.MAX_SIZE_BYTES + 1);
    }

    assertThatThrownBy(() -> Image.read(file)).hasMessageContaining("limit of 256 MiB");
  }

  @Test
  void itsFlashKeepsNorRulesWithinItsRange() throws IOException {
    Image image = Image.read(Files.write(folder.resolve("a.bin"), new byte[4]));
    Flash flash = image.flash(2, Geometry.of(2, 2));

    assertThatThrownBy(() -> flash.program(0, new byte[] {1}))
        .isInstanceOf(FlashException.Failed.class);
    assertThatThrownBy(() -> flash.read(3, 2)).isInstanceOf(IndexOutOfBoundsException.class);
    flash.erase(0);
    flash.program(1, new byte[] {5, 6});
    assertThat(image.bytes()).containsExactly(0, 0, -1, 5, 6, -1);
  }

  @Test
  void whatIsProgrammedIntoAGapIsSaved() throws IOException {
    Path file = Files.writeString(folder.resolve("a.hex"), ":0100000000FF\n:00000001FF\n");
    Image image = Image.read(file);
    image.flash(0, Geometry.of(256)).program(100, new byte[] {7});
    try (OutputStream out = Files.newOutputStream(file)) {
      image.write(out, image.format());
    }

    assertThat(Image.read(file, 256, 0).bytes()).isEqualTo(image.bytes());
  }
}
