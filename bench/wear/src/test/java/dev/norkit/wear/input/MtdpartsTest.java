package dev.norkit.wear.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MtdpartsTest {
  private static final Geometry CHIP = Geometry.of(0x4000, 0x2000, 0x2000, 0x8000, 0x10000);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nor0:16k(boot)ro,16k(config),-@64k(data)",
        "16K(boot)ro,0x4000@040000(config),-@65536(data)",
        "mtdparts=mtdparts=a:b:16k(boot)rolk,16k(config),64k@64k(data)",
        "console=ttyS0,115200 mtdparts=nor0:16k(boot)ro,16k(config),-@64k(data) ro root=/dev/a",
        "\uFEFFCONFIG_MTDPARTS_DEFAULT=\"mtdparts=nor0:16k(boot)ro,16k(config),-@64k(data)\"\r\n",
        "setenv mtdparts 'nor0:16k(boot)ro,\\\n  16k(con\nfig),-@64k(data)'",
        "MTDPARTS=nor0: 16 k (boot) RO, 16k(config), -@64k(data);"
      })
  void findsTheSamePartitionsInAnySetting(String text) {
    assertThat(placed(text))
        .containsExactly("boot 0 16384 ro", "config 16384 16384", "data 65536 65536");
  }

  @Test
  void allowsOverlapAnyOrderAndOddNames() {
    assertThat(placed("nor:64k@64k(a:b,c),128k@0"))
        .containsExactly("a:b,c 65536 65536", "Partition_001 0 131072");
  }

  @Test
  void namesTheNearestBoundariesAndTheChipsEnd() {
    List<Mtdparts.Placed> placed = Mtdparts.parse("nor:20k(a),128k@64k(b),4k(c)").place(CHIP);

    assertThat(placed.get(0).problems())
        .containsExactly(
            "ends at 0x5000, inside a block; the nearest boundaries are 0x4000 and 0x6000");
    assertThat(placed.get(1).problems()).singleElement().asString().contains("64 KiB fit");
    assertThat(placed.get(2).sizeBytes()).isZero();
  }

  @Test
  void warnsWhereLinuxWouldMakeAPartitionReadOnly() {
    Mtdparts.Placed rest = Mtdparts.parse("nor:16k,-").place(CHIP).get(1);

    assertThat(rest.problems()).isEmpty();
    assertThat(rest.warnings()).singleElement().asString().contains("read-only");
  }

  @Test
  void asksWhichOfSeveralDevices() {
    Mtdparts two = Mtdparts.parse("nor:-(a);nand:-(b)");

    assertThatThrownBy(() -> two.place(CHIP)).hasMessageEndingWith("nor, nand");
    assertThat(two.place(CHIP, "NAND").get(0).name()).isEqualTo("b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          nor:0(a)               > size 0
          nor:-(a),4k(b)         > must be its device's last
          nor:16k(a              > no closing bracket
          nor:16kb(a)            > at "b(a)"
          nor:1.5m(a)            > at ".5m(a)"
          nor:16k(a) 16k(b)      > expected , or ;
          nor:${size}(a)         > shell variable
          nor:09k(a)             > octal
          nor:1e(a)              > above the limit
          nor:4k;nor:4k          > comes twice
          """)
  void refusesWithThePlace(String text, String message) {
    assertThatThrownBy(() -> Mtdparts.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void takesTheLongestStringAndRefusesALongerOne() {
    assertThat(placed("1,".repeat(8191) + "10")).hasSize(8192);
    assertThatThrownBy(() -> placed("1,".repeat(8192) + "1")).hasMessageContaining("limit");
  }

  @Property(seed = "1", tries = 300)
  void writtenPartitionsComeBack(@ForAll long seed) {
    Random random = new Random(seed);
    StringJoiner text = new StringJoiner(",", "mtdparts=1f000000.nor:", "");
    List<String> expected = new ArrayList<>();
    int offset = 0;
    for (int i = random.nextInt(6); i >= 0; i--) {
      int size = 1024 * (1 + random.nextInt(10));
      boolean moved = random.nextBoolean();
      offset = moved ? 1024 * random.nextInt(64) : offset;
      String name = "p" + ":,;@( é=".charAt(random.nextInt(8)) + i;
      String flag = random.nextBoolean() ? "ro" : "";
      text.add(
          spell(size, random)
              + (moved ? "@" + spell(offset, random) : "")
              + "("
              + name
              + ")"
              + flag);
      expected.add((name + " " + offset + " " + size + " " + flag).strip());
      offset += size;
    }

    assertThat(placed(text.toString())).isEqualTo(expected);
  }

  @Property(seed = "2")
  void garbageGivesPartitionsOrAMessage(@ForAll long seed) {
    Random random = new Random(seed);
    String[] pieces = "mtdparts= nor: 4k 4k 0x 0 9 - @ ( ) , , ; : ro \" $ \\ \n \t t".split(" ");
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(10), 0, pieces.length).forEach(i -> text.append(pieces[i]));
    try {
      assertThat(Mtdparts.parse(text.toString()).place(CHIP))
          .allMatch(p -> !p.problems().isEmpty() || p.offset() + p.sizeBytes() <= CHIP.sizeBytes());
    } catch (InputException e) {
      assertThat(e.getMessage()).hasLineCount(1);
    }
  }

  private static String spell(int number, Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> number / 1024 + "k";
      case 1 -> "0x" + Integer.toHexString(number);
      case 2 -> "0" + Integer.toOctalString(number);
      default -> String.valueOf(number);
    };
  }

  private static List<String> placed(String text) {
    return Mtdparts.parse(text).place(CHIP).stream()
        .map(p -> p.name() + " " + p.offset() + " " + p.sizeBytes() + (p.readOnly() ? " ro" : ""))
        .toList();
  }
}
