package dev.norkit.wear.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.wear.input.PartitionTable.Device;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicetreeTest extends TableFixture {
  private static String overlay(String partitions) {
    return "&flash0 {\npartitions {\n" + partitions + "\n};\n};\n";
  }

  @Test
  void aBoardFileIsReadAmongThingsThatCannotBeEvaluated() throws IOException {
    PartitionTable table =
        read(
            """
            /dts-v1/;
            /memreserve/ 0x1000 0x100;
            #include <vendor/soc.dtsi>
            #include <dt-bindings/gpio.h>
            / {
              chosen { bootargs = "mtdparts=x:1m(y); // {"; };
              KEY_COMBO(escape, 1 2)
              leds { gpios = <&gpio0 PIN(3, 4) (LOW | PULL)>; mac = [00 1f]; };
            #ifdef WITH_RADIO
              radio { status = "okay"; };
            #endif
            };
            &flash0 {
              partitions {
                compatible = "fixed-partitions";
                #address-cells = <1>;
                #size-cells = <1>;
                boot: partition@0 { label = "loader"; reg = <0 0x8000>; read-only; };
                /* gone: partition@8000 { reg = <0x8000 1>; }; */
                prefs: partition@1234 { reg = <0x8000 DT_SIZE_K(32)>; }; // not at 1234
                log@10000 { reg = <0x10000>, <(DT_SIZE_M(1) - 0x10000)>; };
              };
            };
            """);

    assertThat(rows(table)).containsExactly("loader 0 8000", "prefs 8000 8000", "log 10000 f0000");
    assertThat(table.device().name()).isEqualTo("flash0");
    assertThat(table.device().partitions().get(0).readOnly()).isTrue();
    assertThat(table.warnings()).singleElement().asString().endsWith(": vendor/soc.dtsi");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          010                     ; 8
          0X1fUL                  ; 1f
          (2 + 3 * 4)             ; e
          (1 << 4 | 3 & ~1)       ; 12
          (20 - 4 - 2)            ; e
          (7 / 2 > 2 ? 9 % 5 : 0) ; 4
          (-(-DT_SIZE_K(1 + 1)))  ; 800
          """)
  void cellsAreEvaluatedAsInC(String cell, String hex) throws IOException {
    assertThat(rows(read(overlay("a { reg = <0 " + cell + ">; };")))).containsExactly("a 0 " + hex);
  }

  @Test
  void macrosAndConditionsComeFromTheFilesAtHand() throws IOException {
    Files.writeString(
        folder.resolve("sizes.h"),
        """
        #ifndef SIZES_H
        #define SIZES_H
        #define SLOT 0x4000
        #define PART(name, n) \\
            name: partition@n { reg = <((n) * SLOT) SLOT>; };
        #endif
        """);
    PartitionTable table =
        read(
            "#include \"sizes.h\"\n#include \"sizes.h\"\n#undef SMALL\n"
                + overlay(
                    """
                    PART(first,
                         1)
                    #if defined(SMALL) || SLOT < 100
                    PART(wrong, 2)
                    #elif SLOT == 0x4000
                    PART(second, 3)
                    #else
                    PART(neither, 4)
                    #endif
                    """));

    assertThat(rows(table)).containsExactly("first 4000 4000", "second c000 4000");
  }

  @Test
  void anOverlayChangesAndDeletesWhatItIncludes() throws IOException {
    Files.writeString(
        folder.resolve("base.dtsi"),
        """
        / { soc { nor: flash@0 { partitions {
          a: partition@0 { reg = <0 1>; read-only; };
          b: partition@1 { reg = <1 1>; };
          c: partition@2 { reg = <2 1>; };
        }; }; }; };
        """);
    PartitionTable table =
        read(
            """
            /include/ "base.dtsi"
            /delete-node/ &b;
            /delete-node/ &defined_elsewhere;
            &a { reg = <0 2>; /delete-property/ read-only; };
            &{/soc/flash@0/partitions} { /delete-node/ partition@2; d { reg = <2 6>; }; };
            """);

    assertThat(rows(table.device("&NOR"))).containsExactly("a 0 2", "d 2 6");
    assertThat(table.device().partitions().get(0).readOnly()).isFalse();
  }

  @Test
  void onlyAPartitionThatSaysSoHasPartitionsInsideIt() throws IOException {
    String text =
        overlay(
            """
            #address-cells = <2>; #size-cells = <2>;
            outer { compatible = "fixed-subpartitions"; reg = <1 0 0 0x100>;
                    inner { reg = <0x10 0x20>; }; };
            factory { reg = <0 0 0 0x40>; mac@4 { reg = <4 6>; }; };
            """);

    assertThat(rows(read(text)))
        .containsExactly("outer 100000000 100", "inner 100000010 20", "factory 0 40");
  }

  @Test
  void severalDevicesKeepTheirOrderAndOneMustBePicked() throws IOException {
    PartitionTable table =
        read(
            """
            / {
              spi1 { flash@0 { partition@0 { label = "old"; reg = <0 0>; }; pins {}; }; };
              spi2 { flash@0 { partitions { a { reg = <0 1>; }; }; }; };
              fragment@0 { target = <&qspi>; __overlay__ { partitions { b { reg = <0 2>; }; }; }; };
            };
            """);

    assertThat(table.devices())
        .extracting(Device::name)
        .containsExactly("/spi1/flash@0", "/spi2/flash@0", "qspi");
    assertThat(table.devices().get(0).partitions().get(0).sizeBytes()).isEmpty();
    assertThatThrownBy(table::device).hasMessageContaining("--device").hasMessageContaining("qspi");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a { reg = <0 SLOT_SIZE>; };                       | :3: "SLOT_SIZE" is not defined
          a { reg = <0 KB(4)>; };                           | "KB" is not defined
          a { label = NAME; reg = <0 1>; };                 | "NAME" is not
          SLOTS(2)                                          | the macro SLOTS is not defined
          a { label = "a"; };                               | a has no reg
          a { reg = <0 1 2>; };                             | needs 2 cells
          a { reg = <0 (1 - 2)>; };                         | which -1 is not
          a { reg = <0 (1 / 0)>; };                         | divides by zero
          a { reg = <0 08>; };                              | expected a number
          a { reg = <0 1> };                                | expected ;
          a { reg = <0 1>;                                  | no closing }
          /* a { reg = <0 1>; };                            | :3: the comment has no closing
          compatible = "redboot-fis";                       | keeps its table on the chip
          ~#ifdef BIG~a { reg = <0 2>; };~#endif            | depend on BIG
          a { reg = <0~#if REV > 1~2~#else~1~#endif~>; };   | depend on REV
          ~#ifdef BIG~#define N 2~#endif~a { reg = <0 N>; }; | depend on BIG
          a { reg = <0 1>; };~#ifndef KEEP~/delete-node/ a;~#endif | depend on KEEP
          ~#if 1~a { reg = <0 1>; };                        | has no #endif
          """)
  void whatCannotBeEvaluatedIsRefusedByName(String partitions, String message) {
    assertRefused(overlay(partitions.replace('~', '\n')), message);
  }

  @Test
  void aChangeToAPartitionOfAnotherFileIsNotGuessedAt() throws IOException {
    String change = "&code_partition { reg = <0 4096>; };";
    PartitionTable table = read(change + overlay("a { reg = <0x1000 1>; };"));

    assertThat(rows(table)).containsExactly("a 1000 1");
    assertThat(table.warnings()).singleElement().asString().contains("&code_partition is left out");
    assertRefused(change, "&code_partition is left out");
  }

  @Test
  void aMacroCanPasteAndQuoteItsArguments() throws IOException {
    String macros =
        """
        #define boot_SIZE 4
        #define boot wrong
        #define PART(id, at) id##_part: partition@at { label = #id; reg = <0x##at id ## _SIZE>; };
        """;

    assertThat(rows(read(macros + overlay("PART(boot, 1f00)")))).containsExactly("boot 1f00 4");
  }

  @Test
  void inputThatWouldNeverEndMeetsALimit() {
    assertRefused("a {\n".repeat(5000), "limit of 64 deep");
    assertRefused(overlay("a { reg = <0 " + "(".repeat(5000) + ")".repeat(5000) + ">; };"), "64");
    assertRefused("#include \"table\"\n", "limit of 64 deep");
    StringBuilder doubling = new StringBuilder();
    for (int i = 0; i < 40; i++) {
      doubling.append(String.format("#define M%d M%d M%d\n", i, i + 1, i + 1));
    }
    assertRefused(doubling + overlay("M0"), "limit of 2 million");
    String pasting = "#define TWICE(x) x##x\n#define T(x) TWICE(x)\n";
    assertRefused(pasting + overlay("T(".repeat(40) + "a" + ")".repeat(40)), "limit of 2 million");
  }
}
