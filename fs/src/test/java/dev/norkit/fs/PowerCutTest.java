package dev.norkit.fs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.Chip;
import dev.norkit.ftl.StorageException;
import dev.norkit.powercut.Action;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.jspecify.annotations.Nullable;

/** Cuts with a file open and a transaction in flight. */
class PowerCutTest {
  private static final String[] PATHS = {"a", "b", "d", "d/a", "d/b", "e"};

  /** What lasts for one boot. */
  private static final class Boot {
    final FlashFs fs;
    Transaction transaction;
    @Nullable FlashFile file;

    /** The open file as of its last sync, since only what is permanent may be observed. */
    byte @Nullable [] synced;

    Boot(Flash flash) {
      fs = FlashFs.mount(flash);
      transaction = fs.begin();
      synced = fs.exists("open") ? fs.readFile("open") : null;
    }

    FlashFile file() {
      file = file != null ? file : fs.open("open", OpenMode.CREATE);
      return file;
    }

    /** A refusal ends the handle. */
    void onFile(Action<FlashFile> action) throws Exception {
      try {
        action.run(file());
      } catch (StorageException.Full full) {
        file().close();
        file = null;
        throw full;
      }
    }

    void commit(boolean withFile) {
      Transaction ready = withFile ? transaction.sync(file()) : transaction;
      transaction = fs.begin();
      ready.commit();
      synced = withFile ? fs.readFile("open") : synced;
    }

    Map<String, byte[]> permanent() {
      Map<String, byte[]> contents = Rigs.contents(fs);
      contents.compute("open", (path, unsynced) -> synced);
      return contents;
    }
  }

  @Property(tries = 32, seed = "2", shrinking = ShrinkingMode.OFF)
  void everyChangeIsWholeOrAbsent(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Chip chip = Rigs.tiny(6, 4096);
    FlashFs aged = FlashFs.format(chip.flash());
    aged.mkdir("d");
    IntStream.range(0, 100).forEach(i -> aged.writeFile(PATHS[i % 2 + 3], Rigs.bytes(i, 700)));
    chip.powerCycle();
    Report report =
        PowerCuts.on(chip, Boot::new, Boot::permanent)
            .refusedWhen(e -> e instanceof FsException || e instanceof StorageException.Full)
            .afterRecovery(
                List.of(
                    Operation.of("write after", boot -> boot.fs.writeFile("after", new byte[9]))))
            .depth(1, 2)
            .budget(400)
            .seed(seed)
            .check(IntStream.range(0, 40).mapToObj(i -> draw(random)).toList());
    assertThat(report.cuts()).isPositive();
    Statistics.collect(report.cuts(Report.Place.SUSPENDED_ERASE) > 0);
    Statistics.coverage(seen -> seen.check(true).count(n -> n > 5));
  }

  private static Operation<Boot, Map<String, byte[]>> draw(SplittableRandom random) {
    String path = PATHS[random.nextInt(PATHS.length)];
    String other = PATHS[random.nextInt(PATHS.length)];
    byte[] data =
        Rigs.bytes(random.nextLong(), random.nextInt(random.nextInt(5) == 0 ? 6000 : 200));
    int at = random.nextBoolean() ? 0 : random.nextInt(3000);
    boolean withFile = random.nextBoolean();
    return switch (random.nextInt(13)) {
      case 0 -> Operation.of("write " + path, boot -> boot.fs.writeFile(path, data));
      case 1 -> Operation.of("delete " + path, boot -> boot.fs.delete(path));
      case 2 -> Operation.of("rename " + path + " " + other, boot -> boot.fs.rename(path, other));
      case 3 -> Operation.of("mkdir " + path, boot -> boot.fs.mkdir(path));
      case 4 ->
          Operation.of("label " + path, boot -> boot.fs.setAttribute(path, "n", new byte[at % 9]));
      case 5 -> Operation.idle("truncate to " + at, boot -> boot.file().truncate(at));
      case 6, 7 ->
          Operation.of(
              "write " + data.length + " B at " + at,
              boot ->
                  boot.onFile(
                      file -> {
                        file.seek(at);
                        file.write(data);
                      }),
              same -> same);
      case 8 ->
          Operation.of(
              "sync",
              boot -> {
                boot.onFile(FlashFile::sync);
                boot.synced = boot.fs.readFile("open");
              });
      case 9 ->
          Operation.idle("plan to write " + path, boot -> boot.transaction.writeFile(path, data));
      case 10 ->
          Operation.idle("plan to rename " + path, boot -> boot.transaction.rename(path, other));
      case 11 -> Operation.of("commit", boot -> boot.commit(withFile));
      default -> Operation.idle("idle", boot -> boot.fs.volume().maintain(at * 10_000L));
    };
  }
}
