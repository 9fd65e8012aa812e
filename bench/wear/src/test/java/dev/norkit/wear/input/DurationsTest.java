package dev.norkit.wear.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"90s", "1.5min", "1,5 Min", "90000ms", "90000000 µs", ".025h", " 90 SECONDS "})
  void readsEverySpelling(String text) {
    assertThat(Durations.parse(text)).isEqualTo(90_000_000_000L);
  }

  @ParameterizedTest
  @CsvSource({
    "1 week, 7d",
    "1month, 730.5h",
    "1y, 365.25d",
    "2 Years, 730.5d",
    "1h30min, 90min",
    "1h 30m, 90min",
    "2m30s, 150s",
    "1d 12h 1s, 129601s",
    "daily, 24h"
  })
  void readsLongUnitsAndSums(String text, String same) {
    assertThat(Durations.parse(text)).isEqualTo(Durations.parse(same));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "5", "5m", "1h30", "30min1h", "1h1h", "300y", "-1s", "1,500s", "0.5ns", "200000d"
      })
  void refusesWhatIsAmbiguousOrNoDuration(String text) {
    assertThatThrownBy(() -> Durations.parse(text)).isInstanceOf(InputException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"70 ns", "1.5 s", "200 s", "5 min", "90 min", "2 h", "30 d"})
  void keepsAUnitThatSuits(String text) {
    assertThat(Durations.format(Durations.parse(text))).isEqualTo(text);
  }

  @Property(seed = "1", tries = 300)
  void formattedDurationsComeBackToFourDigits(
      @ForAll @IntRange int count, @ForAll @IntRange(max = 30) int shift) {
    long nanos = (long) count << shift;

    assertThat(Math.abs(Durations.parse(Durations.format(nanos)) - nanos))
        .isLessThanOrEqualTo(nanos / 2000);
  }

  @Property(seed = "2")
  void garbageGivesADurationOrAMessage(
      @ForAll @StringLength(max = 6) @Chars({'0', '1', '9', 's', 'm', 'd', '.', ',', ' ', '-'})
          String text) {
    try {
      assertThat(Durations.parse(text)).isNotNegative();
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith('"' + text + '"');
    }
  }
}
