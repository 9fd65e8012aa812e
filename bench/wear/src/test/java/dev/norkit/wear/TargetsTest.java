package dev.norkit.wear;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.wear.internal.run.Player;
import dev.norkit.wear.internal.scenario.Product;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shortened runs of the standard scenarios, back to back. Chip time is exact. */
class TargetsTest {
  private static final double MS = 1e6;
  private static final int BLOCK_BYTES = 64 * 1024;

  /** Long enough for static data to be moved twice. */
  private static final int ERASES = 16 * 30;

  /** So short a run is not level yet, so life is taken from the mean wear and 4% off. */
  @ParameterizedTest
  @CsvSource({
    "1, counter, 4.5e9, 10",
    "1, settings, 4.2e8, 20",
    "1, logger, 1.1e9, 10",
    "1, firmware, 3.6e5, Infinity",
    "1, database, 2.9e8, 20",
    "2, counter, 5.0e9, 10",
    "2, settings, 4.3e8, 20",
    "2, logger, 1.05e9, 10",
    "2, firmware, 3.5e5, Infinity",
    "2, database, 2.75e8, 20"
  })
  void meetsLifeLatencyMountAndRam(String format, String name, double life, double worstMs)
      throws Exception {
    try (Player run = new Player(inFormat(format, name), true)) {
      long before = run.chip().counters().erases();
      long worst = 0;
      while (run.chip().counters().erases() - before < ERASES) {
        worst = Math.max(worst, run.step());
      }
      run.verify();
      assertThat(run.operations() * 100_000.0 / (ERASES / 16) / 1.04).isGreaterThan(life);
      assertThat(worst / MS).isLessThan(worstMs);
      assertThat(run.tally(0).levellingBytes()).isPositive();
      assertThat(run.tally(0).mountNanos() / MS).isLessThan(40);
      assertThat(run.tally(0).ramBytes()).isLessThan(24 * 1024);
    }
  }

  @Test
  void aBootUsesFewBytesAndStartsNoErase() throws Exception {
    try (Player run = new Player(inFormat("1", "boots"), true)) {
      long bytes = run.chip().programmedBytes();
      long erases = run.chip().counters().erases();
      int boots = 4000;
      for (int boot = 0; boot < boots; boot++) {
        run.step();
      }
      run.verify();
      long used = run.chip().programmedBytes() - bytes;
      long erased = BLOCK_BYTES * (run.chip().counters().erases() - erases);
      assertThat(used / boots).isEqualTo(20);
      assertThat(erased).isZero();
      assertThat(run.tally(0).mountNanos() / MS).isLessThan(40);
    }
  }

  private static Product inFormat(String format, String name) throws IOException {
    return Scenario.load(name).with("data.format", format).product();
  }
}
