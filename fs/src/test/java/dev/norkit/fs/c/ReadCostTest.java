package dev.norkit.fs.c;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFs;
import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prints the flash that the reader reads, for docs/performance.md. */
@Tag("campaign")
class ReadCostTest {
  @Test
  void readsLittleHoweverManyFilesThereAre(@TempDir Path scratch) throws Exception {
    try (Reader reader = Reader.start(scratch)) {
      measure(reader, 64 << 10, 20);
      measure(reader, 1 << 20, 20);
      measure(reader, 1 << 20, 1000);
      measure(reader, 4 << 20, 10_000);
    }
  }

  /** Looks at the new volume, and then after each of 40 spells of 97 rewrites. */
  private static void measure(Reader reader, int sizeBytes, int files) {
    Flash flash = FlashChip.of(Parts.any("W25Q32JV")).flash().partition(0, sizeBytes);
    FlashFs fs = FlashFs.format(flash, Device.FORMAT_2);
    List<String> paths = IntStream.range(0, files).mapToObj(n -> "file" + n).toList();
    paths.forEach(path -> fs.writeFile(path, new byte[200]));
    var mounts = new IntSummaryStatistics();
    var opens = new IntSummaryStatistics();
    SplittableRandom random = new SplittableRandom(1);
    for (int spell = 0; spell <= 40; spell++) {
      while (!fs.volume().maintain(1_000_000_000)) {
        // A block cannot be read while it is being erased.
      }
      List<String> asked = random.ints(20, 0, files).mapToObj(paths::get).toList();
      Reader.Reply reply = reader.ask(new Dump(flash), asked);
      assertThat(reply.answers().values()).containsOnly("file 200 0");
      mounts.accept(reply.mountBytes());
      reply.openBytes().values().forEach(opens::accept);
      random.ints(97, 0, files).forEach(n -> fs.writeFile(paths.get(n), new byte[200]));
    }
    System.out.printf(
        "%d KiB, %d files: mount %.0f / %d B, open %.0f / %d B (mean / worst)%n",
        sizeBytes >> 10,
        files,
        mounts.getAverage(),
        mounts.getMax(),
        opens.getAverage(),
        opens.getMax());
    assertThat(opens.getMax()).isLessThan(256 << 10);
  }
}
