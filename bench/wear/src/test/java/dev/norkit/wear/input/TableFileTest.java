package dev.norkit.wear.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFileTest extends TableFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "nor:64k(boot),128k(data)\n",
        "# The board's flash\nnor:64k(boot),\n  128k(data)\n",
        "CONFIG_A=y\n# mtdparts=old:1m(x)\nCONFIG_MTDPARTS_DEFAULT=\"mtdparts=nor:64k(boot),128k(data)\"\nCONFIG_B=y\n",
        "bootcmd=run ${x}\nbootargs=console=ttyS0 mtdparts=nor:64k(boot),128k(data) quiet\n"
      })
  void mtdpartsIsFoundInTheFilesThatHoldIt(String text) throws IOException {
    PartitionTable table = read(text);

    assertThat(rows(table)).containsExactly("boot 0 10000", "data 10000 20000");
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void mtdpartsWithNoNamesIsNotTakenForCsv() throws IOException {
    assertThat(rows(read("nor:4096,128,128,128,128,128"))).hasSize(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          mtdparts=64k(boot),-(data)                    > without a device id
          mtdparts=nor:64k(boot),-(data);               > with a ; at its end
          mtdparts=nor:64k(boot),-(data); quiet root=/a > with a ; at its end
          quiet mtdparts=nor:64k(boot loader),-(data)   > the space in "boot loader"
          quiet mtdparts=my nor:64k(boot),-(data)       > the space in "my nor"
          """)
  void mtdpartsThatLinuxWillNotReadGetsAWarning(String text, String warning) {
    assertThat(Mtdparts.parse(text).warnings())
        .singleElement()
        .asString()
        .contains("Linux will not read", warning);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a mtdparts=\"nor:64k(boot loader)\" b", "a \"mtdparts=nor:64k(b l)\" b"})
  void aSpaceInQuotesIsFine(String text) {
    assertThat(Mtdparts.parse(text).warnings()).isEmpty();
  }

  @Test
  void otherFilesAreRefusedByName() {
    assertRefused("", "has no partitions");
    assertRefused("Dear reader,\n", "has no partitions");
    assertRefused("app:\n  address: 0x10000\n  size: 0x1000\n", "Partition Manager");
    assertThatThrownBy(() -> read(new byte[] {(byte) 0xD0, 0x0D, (byte) 0xFE, (byte) 0xED, 0}))
        .hasMessageContaining("compiled devicetree");
  }
}
