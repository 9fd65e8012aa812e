package dev.norkit.wear;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import dev.norkit.wear.internal.toml.Section;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SectionTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          |szie = 4          > a.toml:2: unknown key "szie"; did you mean "size"?
          size = 4K          > go in quotes
          size = “4K”        > curly quotes
          size = "C:\\data"  > use / or single quotes
          size = 4|Size = 5  > a.toml:2: "Size" repeats "size" of line 1
          ||size = "2M"      > a.toml:3: size: "2M" is above the limit of 1 MiB
          size = [4]         > expected one value
          size = 4.000       > ambiguous
          |                  > the key "size" is missing
          """)
  void namesTheLineAndTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('|', '\n')).allow("size").get("size").size(1 << 20))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void readsWhatWasCopiedFromAWebPage() throws IOException {
    Section pasted = read("```toml\n\u00A0a\u00A0=\u00A0\"x\\\"\u00A0y\"\u00A0\n```");

    assertThat(pasted.get("a").text()).isEqualTo("x\"\u00A0y");
  }

  @Test
  void refusesDeepNesting() {
    for (String deep : new String[] {"a = " + "[".repeat(60_000), "a = " + "{b=".repeat(20_000)}) {
      assertThatThrownBy(() -> read(deep)).isInstanceOf(InputException.class);
    }
    assertThatThrownBy(() -> read("a.".repeat(30_000) + "a = 1"))
        .isInstanceOf(InputException.class);
  }

  @Property(seed = "1", tries = 100)
  void writtenValuesComeBack(
      @ForAll long number, @ForAll @AlphaChars @Chars({'é', ' ', '#', '\\'}) String text)
      throws IOException {
    Section row =
        read("[[Row]]\r\nSome-Number = " + number + "\r\n\r\nTEXT = '" + text + "'")
            .sections("row")
            .get(0);

    assertThat(row.get("some_number").integer(Long.MIN_VALUE, Long.MAX_VALUE)).isEqualTo(number);
    assertThat(row.get("text").text()).isEqualTo(text);
  }

  @Property(seed = "2", tries = 500)
  void garbageGivesValuesOrAMessage(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String[] pieces =
        "a= a= a 1 1e999 0x nan 1979-05-27 [ ] { } \" ' \"\"\" \\u , . # \n".split(" ");
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(8), 0, pieces.length).forEach(i -> text.append(pieces[i]));
    try {
      assertThat(read(text.toString()).get("a").integer(0, 100)).isBetween(0L, 100L);
    } catch (InputException e) {
      assertThat(e.getMessage()).matches("a\\.toml:\\d+: .+");
    }
  }

  private static Section read(String text) throws IOException {
    return Section.read("a.toml", new ByteArrayInputStream(text.getBytes(UTF_16)));
  }
}
