package dev.norkit.chip.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SizesTest {
  @ParameterizedTest
  @ValueSource(strings = {"4096", "0x1000", "4K", "4 KiB", "4kB", " 4\u00A0k ", "4_096", "4,0K"})
  void readsEverySpelling(String text) {
    assertThat(Sizes.parse(text)).isEqualTo(4096);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "4,096", "4.000", "1,500K", "0.3K", "4 Mbit", "9999999999999G"})
  void refusesWhatIsAmbiguousOrNoSize(String text) {
    assertThatThrownBy(() -> Sizes.parse(text)).isInstanceOf(InputException.class);
  }

  @Property(seed = "1", tries = 300)
  void formattedSizesComeBack(@ForAll @IntRange int count, @ForAll @IntRange(max = 32) int shift) {
    long bytes = (long) count << shift;

    assertThat(Sizes.parse(Sizes.format(bytes))).isEqualTo(bytes);
  }

  @Property(seed = "2")
  void garbageGivesASizeOrAMessage(
      @ForAll @StringLength(max = 7) @Chars({'0', '1', '9', 'x', 'f', 'K', 'b', '.', ',', '_', '-'})
          String text) {
    try {
      assertThat(Sizes.parse(text)).isNotNegative();
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith('"' + text + '"');
    }
  }
}
