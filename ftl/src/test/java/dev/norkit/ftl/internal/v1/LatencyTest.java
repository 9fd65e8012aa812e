package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;
import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.model.Chip;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.Store;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatencyTest {
  private static final long MS = 1_000_000;

  private final Chip chip = Rigs.chip("M29W320DB");
  private final Store store = Store.format(Rigs.standard(chip), FORMAT_1);
  private final byte[] value = bytes(1, 200);

  private long time(Runnable work) {
    long began = chip.nanos();
    work.run();
    return chip.nanos() - began;
  }

  @ParameterizedTest
  @ValueSource(longs = {20 * MS, 1000 * MS})
  void withIdleTimeAWriteTakesItsProgrammingTimeAndAMillisecond(long idleNanos) {
    store.put("static", bytes(2, 400 * KIB));
    store.put("k", value);
    long worst = 0;
    long longestIdle = 0;
    for (int i = 0; i < 150_000; i++) {
      long spent = time(() -> store.volume().maintain(idleNanos));
      chip.idle(Math.max(0, idleNanos - spent));
      longestIdle = Math.max(longestIdle, spent);
      worst = Math.max(worst, time(() -> store.put("k", value)));
    }
    assertThat(store.volume().stats().levellingBytes()).isPositive();
    assertThat(worst).isLessThan(214 / 2 * 10_350 + MS);
    assertThat(longestIdle).isLessThan(idleNanos + MS);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2000})
  void aBurstAfterAnHourOfIdleTimeDoesNotStall(int keys) {
    SplittableRandom random = new SplittableRandom(1);
    for (int burst = 0; burst < 3; burst++) {
      store.volume().maintain(3_600_000 * MS);
      for (int i = 0; i < 10_000; i++) {
        assertThat(time(() -> store.put("k" + random.nextInt(keys), value))).isLessThan(20 * MS);
      }
    }
    assertThat(Rigs.erases(chip)).isGreaterThan(90);
  }

  @Test
  void aReadWaitsLessThanAMillisecondForAnErase() {
    int duringErase = 0;
    long worst = 0;
    for (int i = 0; i < 8000; i++) {
      store.put("k", value);
      duringErase += chip.erasing() ? 1 : 0;
      worst = Math.max(worst, time(() -> store.get("k")));
    }
    assertThat(duringErase).isGreaterThan(1000);
    assertThat(worst).isLessThan(MS);
  }

  @Test
  void maintenanceKeepsToASmallBudgetAndSaysWhenItIsDone() {
    for (int i = 0; i < 6000; i++) {
      store.put("k" + i % 1000, value);
    }
    store.put("large", bytes(2, 300 * KIB));
    int calls = 0;
    for (boolean done = false; !done; calls++) {
      long began = chip.nanos();
      done = store.volume().maintain(8 * MS);
      assertThat(chip.nanos() - began).isLessThan(9 * MS);
      assertThat(calls).isLessThan(2000);
    }
    assertThat(calls).isGreaterThan(50);
    assertThat(time(() -> store.volume().maintain(1000 * MS))).isZero();
  }
}
