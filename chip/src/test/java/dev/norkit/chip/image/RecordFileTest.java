package dev.norkit.chip.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Intel HEX and S-records as they come in the field. A bar stands for a line break. */
class RecordFileTest {
  private static final int CHIP = 256 << 10;
  private static final String HEX = ":04001000DEADBEEFB4|:00000001FF|";
  private static final String MOTOROLA = "S1070010DEADBEEFB0|S9030000FC|";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEX,
        MOTOROLA,
        ":04001000deadbeefb4\r|:00000001ff",
        "Firmware 1.2||; by a vendor|# too|  :04001000DEADBEEFB4 // magic||:00000001FF||\u001A",
        ":02001200BEEF3F|:02001000DEAD63|:04001000DEADBEEFB4|:00000001FF",
        ":0400000512345678E3|" + HEX,
        "S00600004800525F|$$ vendor line|S2060000 10DEAD5E|S30700000012BEEF39|S5030002FA|S9030000FC",
        "s1070010deadbeefb0\rS604000001FA\rS804000000FB\r"
      })
  void readsTheSameBytesHoweverTheyAreWritten(String text) throws IOException {
    Image image = read(text);

    assertThat(hex(image, 0xF, 6)).isEqualTo("FFDEADBEEFFF");
    assertThat(image.givenBytes()).isEqualTo(4);
    assertThat(image.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsUnicodeWithAMark(String charset) throws IOException {
    for (String text : new String[] {HEX, MOTOROLA}) {
      Path file = folder.resolve("saved.txt");
      Files.writeString(file, "\uFEFF" + text.replace("|", "\r\n"), Charset.forName(charset));

      assertThat(hex(Image.read(file, CHIP, 0), 0x10, 4)).isEqualTo("DEADBEEF");
    }
  }

  @Test
  void dataWrapsInASegmentAndRunsOnFromALinearBase() throws IOException {
    Image segment = read(":020000021000EC|:04FFFE00DEADBEEFC7|:00000001FF");
    Image linear = read(":020000040001F9|:04FFFE00DEADBEEFC7|:00000001FF");

    assertThat(hex(segment, 0x1FFFE, 4)).isEqualTo("DEADFFFF");
    assertThat(hex(segment, 0x10000, 2)).isEqualTo("BEEF");
    assertThat(hex(linear, 0x1FFFE, 4)).isEqualTo("DEADBEEF");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          :04001000DEADBEEFB5|:00000001FF                     > :1: the checksum is B5
          :05001000DEADBEEFB3|:00000001FF                     > :1: the record's length field says 5
          :02001000DEADBEEFB6|:00000001FF                     > INHX16
          :04001006DEADBEEFAE|:00000001FF                     > :1: unknown record type 06
          :04001000DEADBEEFB4|:0100100000EF|:00000001FF       > :2: an earlier record gives other
          :04001000DEADBEEFB4                                 > :1: the end record
          :00000001FF|:04001000DEADBEEFB4                     > :2: a record follows the end record
          :04001000DEADBEEFB4|0100200000DF|:00000001FF        > :2: "0100200000DF" is not a record
          :04001000DEADBEEFB4|:01002000O0DF|:00000001FF       > :2: "O" is not a hex digit
          S1070010DEADBEEFB1                                  > :1: the checksum is B1
          S1070010DEADBEEFB0|S5030002FA                       > :2: the count record says 2
          S1070010DEADBEEFB0|S4030000FC                       > :2: S4 is not
          S1070010DEADBEEFB0|S1070010DEADBE                   > :2: the record's length field says 7
          S307FFFFFFFF0000FC                                  > runs past address 0xFFFFFFFF
          :020000046000 9A|:04001000DEADBEEFB4|:00000001FF    > --base 0x60000000 would fit it
          just a note                                         > is text with no Intel HEX
          """)
  void refusesWithThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void warnsOfAMissingMotorolaEndRecord() throws IOException {
    assertThat(read("S1070010DEADBEEFB0").warnings()).singleElement().asString().contains("no end");
  }

  @Test
  void refusesAddressesGigabytesApart() throws IOException {
    Path file = save(":0100000000FF|:02000004F0000A|:0100000000FF|:00000001FF");

    assertThatThrownBy(() -> Image.read(file)).hasMessageContaining("0x0 to 0xF0000000, too far");
    assertThatThrownBy(() -> Image.read(file, CHIP, 0)).hasMessageContaining("no base address");
  }

  @Test
  void placesCpuAddressesWithNoChipNamed() throws IOException {
    Image image = Image.read(save(":02000004F0000A|" + HEX));

    assertThat(image.base()).isEqualTo(0xF000_0000L);
    assertThat(image.bytes()).hasSize(0x14);
  }

  private Image read(String text) throws IOException {
    return Image.read(save(text), CHIP, 0);
  }

  private Path save(String text) throws IOException {
    return Files.writeString(folder.resolve("in.hex"), text.replace('|', '\n'));
  }

  private static String hex(Image image, int from, int length) {
    return HexFormat.of().formatHex(image.bytes(), from, from + length).toUpperCase(Locale.ROOT);
  }
}
