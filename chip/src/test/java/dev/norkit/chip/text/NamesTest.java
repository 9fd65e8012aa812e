package dev.norkit.chip.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class NamesTest {
  private static final List<String> KNOWN = List.of("size", "file_size", "every");

  @Test
  void matchesAnyCaseAndSeparator() {
    assertThat(Names.match(" File-Size\u00A0", KNOWN)).contains("file_size");
    assertThat(Names.match("filesize", KNOWN)).isEmpty();
  }

  @Test
  void suggestsTheNearestOrListsTheChoices() {
    assertThat(Names.unknown("key", "szie", KNOWN)).endsWith("did you mean \"size\"?");
    assertThat(Names.unknown("key", "qqq", KNOWN)).endsWith("use one of size, file_size, every");
  }

  @Test
  void escapesWhatATerminalWouldObey() {
    assertThat(Names.printable("é\u001B[2J\u009B\n\u202E")).isEqualTo("é\\x1B[2J\\x9B\\x0A\\u202E");
  }
}
