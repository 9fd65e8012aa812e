package dev.norkit.wear.internal.size;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.wear.internal.life.Span;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The search, on made-up lives whose right answer is known. Sizes are in blocks. */
class SizeSearchTest {
  private static final double CERTAIN_SHARE = 0.95;

  private final NavigableSet<Integer> sizes =
      new TreeSet<>(IntStream.rangeClosed(2, 4096).boxed().toList());
  private int thoroughRuns;

  @Property(tries = 300, seed = "1")
  void theAnswerIsEnoughAndWithinFourPercentOfTheSmallestThatIs(
      @ForAll @IntRange(max = 1000) int staticBlocks,
      @ForAll @IntRange(min = 1, max = 2500) int required) {
    IntToDoubleFunction life = size -> Math.max(size - staticBlocks, 0);
    int smallest =
        sizes.stream()
            .filter(size -> CERTAIN_SHARE * life.applyAsDouble(size) >= required)
            .findFirst()
            .orElseThrow();

    int found = search(life, required).smallest().orElseThrow().sizeBytes();

    assertThat(found).isBetween(smallest, (int) (1.04 * smallest));
  }

  @Example
  void aLifeThatRoomDoesNotLengthenEndsTheSearchWithNoThoroughRun() {
    SizeSearch search = search(size -> 1, 10);

    assertThat(search.smallest()).isEmpty();
    assertThat(search.attempts()).last().extracting(Attempt::sizeBytes).isEqualTo(4096);
    assertThat(thoroughRuns).isZero();
  }

  @Example
  void aStoppedRunEndsTheSearch() {
    SizeSearch search = new SizeSearch(sizes, 1, (size, thorough) -> Optional.empty());
    search.run();

    assertThat(search.stopped()).isTrue();
    assertThat(search.attempts()).isEmpty();
  }

  private SizeSearch search(IntToDoubleFunction life, double required) {
    SizeSearch search =
        new SizeSearch(
            sizes,
            required,
            (size, thorough) -> {
              thoroughRuns += thorough ? 1 : 0;
              double truth = life.applyAsDouble(size);
              double share = thorough ? CERTAIN_SHARE : 0.5;
              return Optional.of(
                  truth == 0
                      ? Attempt.failed(size, "does not fit")
                      : new Attempt(
                          size, new Span(truth * share, truth, truth / share), false, ""));
            });
    search.run();
    return search;
  }
}
