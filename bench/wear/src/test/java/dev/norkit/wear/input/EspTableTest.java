package dev.norkit.wear.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.wear.input.PartitionTable.Partition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EspTableTest extends TableFixture {
  private static final String CSV =
      """
      # Name, Type, SubType, Offset, Size, Flags
      prefs,  data, nvs,     ,         20K,
      serial, 1,    0x82,    ,         0x1000, encrypted:readonly
      main,   app,  factory, ,         1m
      log,    0x40, 7,       0x200000, -4M,
      """;
  private static final List<String> ROWS =
      List.of("prefs 9000 5000", "serial e000 1000", "main 10000 100000", "log 200000 200000");

  @Test
  void blankOffsetsFollowTheTableAndAppsStartOn64K() throws IOException {
    PartitionTable table = read(CSV);

    assertThat(rows(table)).isEqualTo(ROWS);
    assertThat(table.device().partitions())
        .extracting(Partition::type)
        .containsExactly("data/nvs", "data/spiffs", "app/factory", "0x40/0x07");
    assertThat(table.device().partitions())
        .extracting(Partition::readOnly)
        .containsExactly(false, true, false, false);
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void aTableFromASpreadsheetReadsLikeTheCleanOne() throws IOException {
    String quoted = CSV.replaceAll("(?m)(^|,) *([^,\n]*)", "$1\"$2\"");
    for (String saved :
        List.of(
            "\uFEFF" + CSV.replace("\n", "\r\n"),
            "sep=;\n" + CSV.replace(',', ';'),
            CSV.replace(',', '\t'),
            CSV.replace("data", "DATA").replace("app", "App"),
            "Partitions of board 7,,,,,\n,,,,,\n" + CSV.replace("# ", ""),
            quoted)) {
      assertThat(rows(read(saved))).as(saved).isEqualTo(ROWS);
    }
    assertThat(rows(read(CSV.getBytes(UTF_16)))).isEqualTo(ROWS);
  }

  @Test
  void primaryRowsDoNotMoveTheOffset() throws IOException {
    PartitionTable table =
        read(
            """
            boot,  bootloader,      primary, N/A, N/A
            table, partition_table, primary, N/A, N/A
            prefs, data,            nvs,     ,    24K
            spare, partition_table, ota,     ,    N/A
            """);

    assertThat(rows(table))
        .containsExactly("table 8000 1000", "prefs 9000 6000", "spare f000 1000");
    assertThat(table.warnings()).singleElement().asString().contains("\"boot\" is left out");
  }

  @Test
  void whatEspIdfWouldTakeDifferentlyGetsAWarning() throws IOException {
    PartitionTable table = read("calibration_values,data,,0x7000,4K, # from the line");

    assertThat(rows(table)).containsExactly("calibration_valu 7000 1000");
    assertThat(table.warnings()).hasSize(3).allMatch(warning -> warning.contains("table:1: "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          a,data,nvs,,4K                 > :2: the name "a" comes twice
          b,dta,nvs,,4K                  > did you mean "data"?
          b,data,nvs,,                   > only subtype and offset may be blank
          b,data,nvs,4K                  > a row needs
          b,data,nvs,0x9000,4K           > overlaps the row before, which ends at 0xA000
          b,data,nvs,0xA800,4K           > multiple of 0x1000
          b,app,ota_0,0x18000,4K         > multiple of 0x10000
          b,app,,,1M                     > needs a subtype
          b,app,test,,5000               > multiple of 4K
          b,data,nvs,,$SIZE              > "$SIZE" has a variable
          b,data,nvs,,8G                 > 32 bits
          b,data,nvs,,-0x9000            > would be empty
          b,data,nvs,,4K,readnoly        > did you mean "readonly"?
          b,bootloader,ota,,N/A          > from the build's settings
          name,type,subtype,size,offset  > the columns must be
          """)
  void aMistakeIsNamedWithItsLine(String row, String message) {
    assertRefused("a,data,nvs,,4K\n" + row, message);
  }

  @Test
  void anOddNameLosesNoRow() throws IOException {
    assertThat(rows(read("a#1;b,data,nvs,,4K\n温度の記録です,data,nvs,,4K")))
        .containsExactly("a#1;b 9000 1000", "温度の記録 a000 1000");
    assertRefused("\"two\nlines\",data,nvs,,4K", ":1: a quote is not closed");
  }

  @Test
  void aDamagedFirstRowIsNotTakenForATitle() {
    assertRefused("prefs data nvs 24K\nmain,app,factory,,1M", ":1: a row needs");
  }

  @Test
  void theBinaryFormReadsTheSameAloneOrInADump() throws Exception {
    byte[] table = binary();
    byte[] dump = new byte[0x20000];
    System.arraycopy(table, 0, dump, 0x8000, table.length);

    assertThat(read(table).devices()).isEqualTo(read(CSV).devices());
    assertThat(rows(read(dump))).isEqualTo(ROWS);
  }

  @Test
  void aDamagedBinaryTableIsRefused() throws Exception {
    byte[] table = binary();
    assertThatThrownBy(() -> read(Arrays.copyOf(table, 70))).hasMessageContaining("cut short");
    table[6] ^= 1;
    assertThatThrownBy(() -> read(table)).hasMessageContaining("MD5");
    table[32] = 0;
    assertThatThrownBy(() -> read(table)).hasMessageContaining("no partition is at 0x20");
  }

  private static byte[] binary() throws Exception {
    byte[] bytes = new byte[0xC00];
    Arrays.fill(bytes, (byte) 0xFF);
    ByteBuffer table = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    entry(table, "prefs", 1, 2, 0x9000, 0x5000).putInt(0);
    entry(table, "serial", 1, 0x82, 0xE000, 0x1000).putInt(3);
    entry(table, "main", 0, 0, 0x10000, 0x100000).putInt(0);
    entry(table, "log", 0x40, 7, 0x200000, 0x200000).putInt(0);
    byte[] md5 = MessageDigest.getInstance("MD5").digest(Arrays.copyOf(bytes, 128));
    table.putShort((short) 0xEBEB).put(144, md5);
    return bytes;
  }

  private static ByteBuffer entry(
      ByteBuffer table, String name, int type, int subtype, int offset, int size) {
    table.put(new byte[] {(byte) 0xAA, 0x50, (byte) type, (byte) subtype});
    return table.putInt(offset).putInt(size).put(Arrays.copyOf(name.getBytes(UTF_8), 16));
  }
}
