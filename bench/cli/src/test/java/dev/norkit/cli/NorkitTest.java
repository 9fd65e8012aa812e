package dev.norkit.cli;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NorkitTest {
  @Test
  void everyCommandHasHelp() {
    String overview = norkit("--help").out();
    for (String command : Norkit.commands().keySet()) {
      assertThat(overview).contains("  " + command + " ");
      assertThat(norkit(command, "--help").out()).startsWith("Usage: norkit " + command);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          prats                                          > did you mean "parts"?
          parts --jsno                                   > did you mean "--json"?
          parts M29W800AX                                > did you mean "M29W800A
          wear counter --ops 10k                         > "10k" is not a whole number
          powercut counter --depth 4294967297            > has too many digits
          powercut counter --faults weak                 > use one of clean, torn, unstable
          parts a b                                      > unexpected argument "b"
          parts --mtdparts nor:-                         > needs a part
          convert a.bin b.bin                            > --part
          convert a.bin b.txt --part M29F200B            > use .bin, .hex or .srec
          convert a.bin b.bin --part M29F200B --base 1Q  > "1Q" is not a size
          """)
  void badUsageGetsTwoLinesAtMostAndStatusTwo(String line, String message) {
    Run run = norkit((Object[]) line.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("norkit: ").contains(message);
    assertThat(run.err().lines()).hasSizeLessThanOrEqualTo(2);
  }
}
