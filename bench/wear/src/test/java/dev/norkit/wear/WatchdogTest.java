package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.wear.internal.run.Plan;
import dev.norkit.wear.internal.run.Watchdog;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Layouts that take long, or never return. */
class WatchdogTest {
  private final AtomicBoolean released = new AtomicBoolean();
  private final AtomicBoolean stuck = new AtomicBoolean();

  @AfterEach
  void release() {
    released.set(true);
  }

  @Test
  void aLayoutThatLoopsForEverIsReportedWithItsStack() throws IOException {
    Product product = small(COUNTER).withLayout(loopingAtWrite(5)).product();
    assertThatThrownBy(
            () -> Watchdog.run(product, Plan.DEFAULT, done -> true, Duration.ofMillis(300)))
        .isInstanceOf(RunException.class)
        .hasMessageContainingAll("loop for ever", "\n    at ", "WatchdogTest.spin")
        .hasMessageNotContaining("internal.run");
  }

  @Test
  void aRunThatIsStoppedDuringAnEndlessCallDoesNotWaitForIt() throws IOException {
    Scenario scenario = small(COUNTER).withLayout(loopingAtWrite(1));
    assertThatThrownBy(() -> new Lab().monitor(done -> !stuck.get()).run(scenario))
        .isInstanceOf(RunException.class)
        .hasMessageContainingAll("interrupted before", "WatchdogTest.spin");
  }

  @Test
  void aRunThatIsStuckInItsLastCheckIsReportedUnverified() throws IOException {
    Layout layout =
        new FirstBlock() {
          @Override
          public Storage mount(Flash flash, Map<String, Integer> files) {
            return new Mounted(flash, files) {
              @Override
              public byte[] read(String path) {
                spin();
                return super.read(path);
              }
            };
          }
        };
    Result result =
        new Lab()
            .operations(7)
            .monitor(done -> !stuck.get())
            .run(small(COUNTER).withLayout(layout));
    assertThat(result.operations()).isEqualTo(7);
    assertThat(new Report().add(result).text()).contains("Interrupted.", "not verified");
  }

  private Layout loopingAtWrite(int fatal) {
    return new FirstBlock() {
      @Override
      public Storage mount(Flash flash, Map<String, Integer> files) {
        return new Mounted(flash, files) {
          private int writes;

          @Override
          public void write(String path, byte[] data) {
            if (++writes == fatal) {
              spin();
            }
            super.write(path, data);
          }
        };
      }
    };
  }

  private void spin() {
    stuck.set(true);
    while (!released.get()) {
      Thread.onSpinWait();
    }
  }
}
