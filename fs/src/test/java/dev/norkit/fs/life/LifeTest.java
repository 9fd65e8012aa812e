package dev.norkit.fs.life;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whole lives of small volumes on every family, at fault level harsh and the smallest budget. */
class LifeTest {
  private final Map<Life.Event, Long> events = new EnumMap<>(Life.Event.class);
  private final List<String> failures = new ArrayList<>();

  @Test
  void keepsEveryPromiseThroughCutAfterCut() {
    for (int seed = 0; seed < 60; seed++) {
      live(seed, seed < 5 ? 2000 : 150); // Static data moves only in a long life.
    }
    assertThat(failures).isEmpty();
    assertThat(Life.Event.values()).allSatisfy(event -> assertThat(events.get(event)).isPositive());
  }

  /** A retired segment holds records here, whose logical number a spoiled segment has too. */
  @Test
  void aRetiredHolderIsNotPassedOverForAnOldOne() {
    live(9914, 400);
    assertThat(failures).isEmpty();
    assertThat(events.get(Life.Event.RETIREMENT)).isPositive();
  }

  /** The properties {@code cuts} and {@code seed} set its length and its first life. */
  @Test
  @Tag("campaign")
  void thirtyMillionCuts() {
    long wanted = Long.getLong("cuts", 30_000_000);
    long first = Long.getLong("seed", 1000);
    long cuts = 0;
    for (long seed = first; cuts < wanted; seed++) {
      cuts += live(seed, 2000);
      if (seed % 50 == 0 || cuts >= wanted) {
        System.out.printf(
            "%d cuts in %d lives, %d failed: %s%n",
            cuts, seed - first + 1, failures.size(), events);
      }
    }
    assertThat(failures).isEmpty();
  }

  private long live(long seed, int cuts) {
    Life life = new Life(seed);
    try {
      return life.live(cuts);
    } catch (RuntimeException | AssertionError e) {
      failures.add("seed " + seed + ", " + life + ": " + e);
      System.out.println(failures.get(failures.size() - 1));
      return 0;
    } finally {
      life.events.forEach((event, count) -> events.merge(event, count, Long::sum));
    }
  }
}
