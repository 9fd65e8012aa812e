package dev.norkit.cli;

import static dev.norkit.cli.Run.norkit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.norkit.chip.Flash;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.firmware.Boot;
import dev.norkit.firmware.Firmware;
import dev.norkit.ftl.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example of docs/c-reader.md, on the chip model through norkit.h. */
class CReaderTest {
  private static final Path ROOT = Path.of("../..");
  private static final Path EXAMPLE = ROOT.resolve("examples/reader/assets.c");
  private static Firmware firmware;

  @BeforeAll
  static void build() throws IOException {
    Path reader = ROOT.resolve("fs/src/main/c");
    try {
      firmware =
          Firmware.compile(
              List.of(EXAMPLE, reader.resolve("norkit_reader.c")), List.of(reader), List.of());
    } catch (InputException e) {
      boolean missing = e.getMessage().contains("apt install");
      assumeFalse(missing && !"true".equals(System.getenv("CI")), e.getMessage());
      throw e;
    }
  }

  @Test
  void readsTheImageThatThePageBuilds(@TempDir Path directory) throws IOException {
    assertThat(Files.readString(EXAMPLE)).contains(listing("c"));
    Path image = directory.resolve("assets.bin");
    List<Object> words = new ArrayList<>();
    for (String word : listing("console").replace("$ ./norkit ", "").split(" ")) {
      words.add(word.equals("assets.bin") ? image : word.contains("/") ? ROOT.resolve(word) : word);
    }
    Run mkfs = norkit(words.toArray());
    assertThat(mkfs.status()).as(mkfs.err()).isZero();

    FlashChip chip = FlashChip.of(Parts.any("W25Q32JV"));
    chip.load(1 << 20, Files.readAllBytes(image));
    Boot boot = firmware.boot(chip.flash().partition(1 << 20, 65536)).mount();
    assertThat(boot.get("text/greeting.txt", 100)).asString(UTF_8).startsWith("Hello from flash");
    assertThat(boot.get("text/farewell.txt", 100)).isNull();
    assertThat(new String(boot.observe(), UTF_8).lines()).containsOnly("text/", "settings.ini");
    assertThat(boot.ram().heapBytes()).isZero();
  }

  /** Here weak bits flicker and torn units fault while the reader is at work. */
  @ParameterizedTest
  @CsvSource({"M29W800AB, 16384, 16384, 97", "W25Q32JV, 0, 8192, 2", "STM32L476, 0, 4096, 7"})
  void findsTheOldValueOrTheNewAfterACut(String part, int offset, int size, int stride) {
    FlashChip chip = FlashChip.builder(Parts.any(part)).faults(FaultLevel.HARSH).build();
    Store store = Store.format(chip.flash().partition(offset, size));
    store.put("fixed", value(7));
    store.put("count", value(0));
    int[] count = {0};
    int[] cuts = {0};
    chip.onCutPoint(
        point -> {
          if (chip.cutPoints() % stride == 0) {
            FlashChip copy = chip.fork();
            copy.powerCycle();
            Flash flash = copy.flash().partition(offset, size);
            Boot boot = firmware.boot(flash).mount();
            assertThat(boot.get("fixed", 200)).isEqualTo(value(7));
            assertThat(boot.get("count", 200)).isIn(value(count[0] - 1), value(count[0]));
            cuts[0]++;
          }
        });
    while (count[0] < size / 120) {
      store.put("count", value(++count[0]));
    }
    assertThat(cuts[0]).isGreaterThan(100);
    assertThat(chip.eraseCount(chip.flash().geometry().blockAt(offset))).isGreaterThan(1);
  }

  private static byte[] value(int n) {
    return "%4d".formatted(n).repeat(40).getBytes(UTF_8);
  }

  private static String listing(String language) throws IOException {
    String page = Files.readString(ROOT.resolve("docs/c-reader.md"));
    Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)\n```").matcher(page);
    assertThat(block.find()).isTrue();
    return block.group(1);
  }
}
