package dev.norkit.chip.image;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FlashChip;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageFlashTest {
  private static final FlashPart L4 = Parts.any("STM32L476");
  private static final Geometry BLOCKS = Geometry.uniform(2, 2048);
  private static final String ZEROS_AT_8 = ":080008000000000000000000F0";
  private static final String END = ":00000001FF";

  private final Image image = Image.blank(BLOCKS.sizeBytes(), 0, ImageFormat.INTEL_HEX);

  @ParameterizedTest
  @ValueSource(
      strings = {"M29F200B", "W25Q32JV", "STM32F407", "STM32L476", "STM32H743", "nRF52840"})
  void describesItselfAsTheChipDoes(String name) {
    FlashPart part = Parts.any(name);

    assertThat(traits(image.flash(0, BLOCKS, part)))
        .isEqualTo(traits(FlashChip.builder(part).build().flash()));
  }

  @Test
  void takesOnlyWholeWriteUnits() {
    Flash flash = image.flash(0, BLOCKS, L4);

    assertThatIllegalArgumentException().isThrownBy(() -> flash.program(4, new byte[8]));
    assertThatIllegalArgumentException().isThrownBy(() -> flash.program(8, new byte[4]));
  }

  @Test
  void recordsHoldOnlyTheUnitsThatWereWrittenWhereFfWouldUseOneUp() throws IOException {
    image.leaveOutErased(0, BLOCKS.sizeBytes(), L4);
    Flash flash = image.flash(0, BLOCKS, L4);
    flash.program(8, new byte[8]);
    flash.program(2048, new byte[8]);
    flash.erase(1);

    assertThat(records(image)).containsExactly(ZEROS_AT_8, END);
  }

  @Test
  void anEditWithNoPartKeepsTheGaps(@TempDir Path folder) throws IOException {
    Image read = Image.read(Files.write(folder.resolve("a.hex"), List.of(ZEROS_AT_8, END)));

    read.flash(0, BLOCKS).program(16, new byte[8]);

    assertThat(records(read)).containsExactly(ZEROS_AT_8, ":080010000000000000000000E8", END);
  }

  @Test
  void otherPartsGetRecordsForEveryByte() throws IOException {
    image.leaveOutErased(0, BLOCKS.sizeBytes(), Parts.any("W25Q32JV"));

    assertThat(records(image)).hasSize(BLOCKS.sizeBytes() / 16 + 1);
  }

  private static List<Object> traits(Flash flash) {
    return List.of(
        flash.wordBytes(),
        flash.writeUnit(),
        flash.rewritable(),
        flash.pageBytes(),
        flash.wordOrdered(),
        flash.suspendsErase());
  }

  private static List<String> records(Image image) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    image.write(out, ImageFormat.INTEL_HEX);
    return out.toString(US_ASCII).lines().toList();
  }
}
