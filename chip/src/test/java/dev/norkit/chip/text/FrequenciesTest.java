package dev.norkit.chip.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrequenciesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "40MHz | 40 MHz",
        "26,6 mhz | 26.6 MHz",
        "400k | 400 kHz",
        "8_000_000 | 8 MHz",
        "32.768kHz | 32.768 kHz",
        "50 Hz | 50 Hz"
      })
  void readsAndWritesAFrequency(String typed, String shown) {
    assertThat(Frequencies.format(Frequencies.parse(typed))).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "40 | needs a unit",
        "fast | like 40MHz",
        "1,000kHz | ambiguous",
        "0MHz | from 1 Hz",
        "11GHz | to 10 GHz",
        "1.5Hz | whole number"
      })
  void refusesWhatIsNoneOrUnclear(String typed, String reason) {
    assertThatThrownBy(() -> Frequencies.parse(typed))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
