package dev.norkit.chip.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TextReaderTest {
  @Property(seed = "1", tries = 400)
  void linesComeBackHoweverTheyWereSaved(
      @ForAll("lines") List<String> lines,
      @ForAll("encodings") String encoding,
      @ForAll("endings") String ending)
      throws IOException {
    String mark = encoding.endsWith("+") ? "\uFEFF" : "";
    Charset charset = Charset.forName(encoding.replace("+", ""));

    assertThat(read((mark + String.join(ending, lines) + ending).getBytes(charset)))
        .isEqualTo(lines);
  }

  @Property(seed = "2", tries = 400)
  void garbageGivesLinesOrAMessage(@ForAll byte[] garbage) throws IOException {
    try {
      assertThat(String.join("", read(garbage))).doesNotContain("\n", "\r", "\0");
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith("saved.txt:");
    }
  }

  @Example
  void refusesBeyondItsLimits() throws IOException {
    String longest = "x".repeat(TextReader.MAX_LINE_LENGTH);

    assertThat(read(longest.getBytes(UTF_8))).containsExactly(longest);
    assertThatThrownBy(() -> read(("a\n" + longest + "x").getBytes(UTF_8)))
        .hasMessageContaining("saved.txt:2: the line is above the limit");
    assertThatThrownBy(() -> read("a\n".repeat(1 << 20).getBytes(UTF_8)))
        .hasMessageContaining("limit of 1 MiB");
  }

  @Example
  void suspectsACodePageThatIsNotWestern() throws IOException {
    byte[] cyrillic = "журнал".getBytes(Charset.forName("windows-1251"));
    try (TextReader text = new TextReader("", new ByteArrayInputStream(cyrillic), 100)) {
      assertThat(text.isGarbled(text.readLine())).isTrue();
      assertThat(text.isGarbled("cafÃ©")).isTrue();
      assertThat(text.isGarbled("größe")).isFalse();
    }
  }

  @Provide
  Arbitrary<List<String>> lines() {
    return Arbitraries.of("", "size = 4", "größe\t= \"5 €\"", "  # café")
        .list()
        .ofMinSize(1)
        .ofMaxSize(900);
  }

  /** A plus stands for a byte-order mark. */
  @Provide
  Arbitrary<String> encodings() {
    return Arbitraries.of(
        "UTF-8 UTF-8+ UTF-16LE UTF-16LE+ UTF-16BE UTF-16BE+ UTF-32LE+ UTF-32BE+ windows-1252"
            .split(" "));
  }

  @Provide
  Arbitrary<String> endings() {
    return Arbitraries.of("\n", "\r\n", "\r");
  }

  private static List<String> read(byte[] bytes) throws IOException {
    List<String> lines = new ArrayList<>();
    try (TextReader text = new TextReader("saved.txt", new ByteArrayInputStream(bytes), 1 << 20)) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        lines.add(line);
      }
    }
    return lines;
  }
}
