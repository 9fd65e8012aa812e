package dev.norkit.cli.internal.common;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ProgressTest {
  /** The bar is drawn on a thread that swallows errors, such as a class missing from the jar. */
  @Test
  void aBarIsReallyDrawnAndThenWiped() {
    ByteArrayOutputStream terminal = new ByteArrayOutputStream();
    try (Progress progress = Progress.shown("wear", 4, new PrintStream(terminal, true, UTF_8))) {
      progress.update(1, 4);
    }
    assertThat(terminal.toString(UTF_8)).contains("wear", "25%").endsWith(" \r");
  }
}
