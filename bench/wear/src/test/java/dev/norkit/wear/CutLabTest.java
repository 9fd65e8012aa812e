package dev.norkit.wear;

import static dev.norkit.chip.model.FaultLevel.CLEAN;
import static dev.norkit.wear.Scenarios.activity;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.powercut.Report;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Layouts;
import dev.norkit.wear.layout.Promise;
import dev.norkit.wear.layout.Storage;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a sweep of a scenario holds a layout to, and what it reads. */
class CutLabTest {
  private static final String PRODUCT =
      """
      part = "M29W800AB"
      [[partition]]
      name = "data"
      offset = "64K"
      size = "192K"
      layout = "store"
      [[file]]
      path = "static"
      size = %d
      """;
  private static final String APPENDS = activity("append", "1s", "path = 'n'", "size = 4");
  private static final String REWRITES = activity("rewrite", "1s", "path = 'n'", "size = 4");

  private final AtomicLong staticReads = new AtomicLong();

  /** What a layout does that a cut can catch half way. */
  enum Flaw {
    NONE,
    CREATES_EMPTY,
    TRUNCATES,
    MOVES_ANOTHER_FILE
  }

  /** The store, with a flaw on top. */
  private Layout layout(Flaw flaw, Promise promise) {
    Layout store = Layouts.named("store");
    return new Layout() {
      @Override
      public String name() {
        return "flawed";
      }

      @Override
      public Promise promise() {
        return promise;
      }

      @Override
      public void format(Flash flash, Map<String, Integer> files) {
        store.format(flash, files);
      }

      @Override
      public Storage mount(Flash flash, Map<String, Integer> files) {
        return flawed(store.mount(flash, files), flaw);
      }
    };
  }

  private Storage flawed(Storage sound, Flaw flaw) {
    return new Storage() {
      @Override
      public byte[] read(String path) {
        staticReads.addAndGet(path.equals("static") ? 1 : 0);
        return sound.read(path);
      }

      @Override
      public void write(String path, byte[] data) {
        if (flaw == Flaw.TRUNCATES || (flaw == Flaw.CREATES_EMPTY && sound.read(path) == null)) {
          sound.write(path, new byte[0]);
        } else if (flaw == Flaw.MOVES_ANOTHER_FILE && !path.equals("static")) {
          byte[] other = sound.read("static");
          sound.delete("static");
          sound.write("static", other);
        }
        sound.write(path, data);
      }

      @Override
      public void delete(String path) {
        sound.delete(path);
      }
    };
  }

  private static Scenario scenario(int staticBytes, String rest, Layout layout) throws IOException {
    return Scenario.parse("test", PRODUCT.formatted(staticBytes) + rest).withLayout(layout);
  }

  @ParameterizedTest
  @CsvSource({
    "CREATES_EMPTY, ATOMIC, the entry being written is empty",
    "CREATES_EMPTY, MAY_BE_EMPTY, ",
    "TRUNCATES, MAY_BE_EMPTY, the entry being written is empty",
    "TRUNCATES, OTHERS_INTACT, ",
    "MOVES_ANOTHER_FILE, OTHERS_INTACT, another entry is missing"
  })
  void layoutIsHeldToItsPromiseAndNoMore(Flaw flaw, Promise promise, String symptom)
      throws IOException {
    CutLab lab = CutLab.first(scenario(4, APPENDS, layout(flaw, promise)), CLEAN, true, 3);
    Report report = lab.sweep(kit -> kit.budget(120).depth(1, 1));
    if (symptom == null) {
      report.assertPassed();
    } else {
      assertThat(report.kinds()).anyMatch(kind -> kind.name().endsWith(symptom));
    }
  }

  @Test
  void largeStaticFileIsSeldomReadUnlessAskedFor() throws IOException {
    Scenario scenario = scenario(20_000, REWRITES, layout(Flaw.NONE, Promise.ATOMIC));
    CutLab lab = CutLab.first(scenario, CLEAN, true, 8);
    staticReads.set(0);
    lab.sweep(kit -> kit.budget(100)).assertPassed();
    long seldom = staticReads.getAndSet(0);
    lab.readingAll().sweep(kit -> kit.budget(100)).assertPassed();
    assertThat(4 * seldom).isLessThan(staticReads.get());
    assertThat(lab.toString()).contains("1 in 16");
    assertThat(lab.readingAll().toString()).doesNotContain("Static");
  }

  @Test
  void itsLossIsStillFoundAndReplays() throws IOException {
    Scenario scenario = scenario(20_000, REWRITES, layout(Flaw.MOVES_ANOTHER_FILE, Promise.ATOMIC));
    CutLab lab = CutLab.first(scenario, CLEAN, true, 1);
    Report.Failure failure = lab.firstFailure(lab.sweep(kit -> kit.budget(100))).orElseThrow();
    CutLab again = CutLab.forToken(scenario, failure.replay());
    assertThat(failure.replay()).startsWith("clean-1bq-");
    assertThat(again.firstFailure(again.replay(failure.replay()))).contains(failure);
  }

  @Test
  void productThatIsOffBetweenOperationsRebootsForEach() throws IOException {
    String off = APPENDS + "[power]\nbetween = 'off'\n";
    CutLab lab =
        CutLab.first(
            scenario(4, off, layout(Flaw.TRUNCATES, Promise.MAY_BE_EMPTY)), CLEAN, false, 2);
    assertThat(lab.sweep(kit -> kit).firstFailure().orElseThrow().story())
        .containsSubsequence("1. append", "2. reboot", "3. append", "POWER CUT");
  }
}
