package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.ascii;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.cutAfter;
import static dev.norkit.fs.guarantees.Rigs.find;
import static dev.norkit.fs.guarantees.Rigs.reboot;
import static dev.norkit.fs.guarantees.Rigs.same;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeOptions;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** After a wipe or a format, a dump holds nothing that was deleted or overwritten. */
class WipeTest {
  private static final String SECRET = "SECRET";
  private static final int BLOCKS = 6;

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aDumpHoldsNoDeletedOrOverwrittenByteOrName(Kind kind) {
    for (int seed = 0; seed < 6; seed++) {
      FlashChip chip = chip(kind);
      boolean files = seed % 2 == 0;
      Subject subject = withDeadSecrets(chip, files, seed);
      Map<String, byte[]> truth = subject.contents();
      assertThat(keepsASecret(chip)).isTrue();
      assertThat(subject.volume().wipe()).isTrue();
      assertThat(keepsASecret(chip)).as("seed %d", seed).isFalse();
      assertThat(same(reboot(chip, files).contents(), truth)).isTrue();
    }
  }

  @Test
  void aWipeOfAFullVolumeLeavesNoSecret() {
    FlashChip chip = chip(Kind.SPI);
    Subject subject = withDeadSecrets(chip, true, 1);
    subject.put("rest", bytes(1, (int) subject.volume().freeBytes()));
    subject.put("n1", secret(30));
    subject.put("n1", bytes(2, 30));
    assertThat(subject.volume().wipe()).isTrue();
    assertThat(keepsASecret(chip)).isFalse();
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aWipeThatIsCutHasErasedNothingOrFinishesAtTheNextMount(Kind kind) {
    FlashChip chip = chip(kind);
    Map<String, byte[]> truth = withDeadSecrets(chip, true, 1).contents();
    reboot(chip, true).volume().maintain(Long.MAX_VALUE / 2);
    reboot(chip, true).put("n1", secret(30));
    reboot(chip, true).put("n1", truth.get("n1"));
    chip.powerCycle();
    ChipState state = chip.snapshot();
    int finished = 0;
    for (int point = 0; ; point += 1 + point / 6) {
      chip.restore(state);
      Subject subject = Subject.mount(true, chip.flash());
      long before = chip.programmedBytes();
      if (!cutAfter(chip, point, subject.volume()::wipe)) {
        break;
      }
      boolean begun = chip.programmedBytes() - before > 200;
      cutAfter(chip, point % 50, () -> Subject.mount(true, chip.flash()));
      assertThat(same(reboot(chip, true).contents(), truth)).as("point %d", point).isTrue();
      assertThat(begun && keepsASecret(chip)).as("a secret after point %d", point).isFalse();
      finished += begun ? 1 : 0;
    }
    assertThat(finished).isGreaterThan(10);
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aBlockThatWillNotEraseIsZeroedOrReported(Kind kind) {
    for (int block = 0; block < BLOCKS; block++) {
      FlashChip chip = chip(kind);
      Map<String, byte[]> truth = withDeadSecrets(chip, false, block).contents();
      chip.powerCycle();
      Tap tap = new Tap(chip.flash());
      tap.unerasable = block;
      boolean complete = Store.mount(tap).volume().wipe();
      assertThat(complete && keepsASecret(chip)).as("block %d", block).isFalse();
      assertThat(complete || !tap.rewritable()).as("block %d takes zeros", block).isTrue();
      assertThat(same(reboot(chip, false).contents(), truth)).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"PARALLEL_X16, 1", "SPI, 2", "STM32L476, 2"})
  void aFormatThatLooksDoneIsDone(Kind kind, int oldFormat) {
    FlashChip chip = chip(kind);
    VolumeOptions options = VolumeOptions.DEFAULT.withFormatVersion(oldFormat);
    Subject old = new Subject.Keys(Store.format(chip.flash(), options));
    IntStream.range(0, 150).forEach(i -> old.put("k" + i % 20, secret(200 + i)));
    Map<String, byte[]> truth = old.contents();
    chip.powerCycle();
    ChipState state = chip.snapshot();
    Set<String> outcomes = new TreeSet<>();
    for (int point = 0, cuts = 0; point == cuts; point++) {
      chip.restore(state);
      cuts += cutAfter(chip, point, () -> Store.format(chip.flash())) ? 1 : 0;
      String outcome = outcome(chip, truth, point);
      // A mount that finds no volume writes nothing, and so settles nothing.
      if (!outcome.equals("blank")) {
        assertThat(outcome(chip, truth, point)).as("after point %d", point).isEqualTo(outcome);
      }
      outcomes.add(outcome);
    }
    assertThat(outcomes).contains("old", "blank", "new");
  }

  private static String outcome(FlashChip chip, Map<String, byte[]> old, int point) {
    try {
      Map<String, byte[]> found = reboot(chip, false).contents();
      assertThat(found.isEmpty() ? !keepsASecret(chip) : same(found, old))
          .as("all or nothing after point %d", point)
          .isTrue();
      return found.isEmpty() ? "new" : "old";
    } catch (StorageException.Blank e) {
      return "blank";
    }
  }

  /** Secrets are deleted, replaced, overwritten in part, cut off and dropped, or are names. */
  private static Subject withDeadSecrets(FlashChip chip, boolean files, long seed) {
    Subject subject = Subject.format(files, chip.flash());
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 120; i++) {
      String name = "n" + i % 24;
      int length = 12 + random.nextInt(150);
      subject.put(SECRET + i + "-".repeat(i % 3 * 20), bytes(i, 4));
      subject.put(name, secret(length));
      switch (random.nextInt(3)) {
        case 0 -> subject.put(name, bytes(i, length));
        case 1 -> subject.write(name, 0, bytes(i, length));
        default -> {
          byte[] mixed = bytes(i, 60);
          System.arraycopy(secret(12), 0, mixed, 20, 12);
          subject.put(name, mixed);
          subject.write(name, 20, bytes(i, 12));
        }
      }
      if (i >= 8) {
        subject.delete(SECRET + (i - 8) + "-".repeat((i - 8) % 3 * 20));
      }
    }
    Aged.namesIn(subject).stream().filter(name -> name.startsWith(SECRET)).forEach(subject::delete);
    if (subject instanceof Subject.Files in) {
      trimSecrets(in.fs());
    }
    return subject;
  }

  private static void trimSecrets(FlashFs fs) {
    fs.writeFile(SECRET, ascii(SECRET + "public" + SECRET));
    fs.setAttribute(SECRET, "owner", ascii(SECRET));
    fs.removeAttribute(SECRET, "owner");
    fs.rename(SECRET, "trimmed");
    try (FlashFile file = fs.open("trimmed", OpenMode.WRITE)) {
      file.dropFront(SECRET.length());
      file.truncate("public".length());
    }
    FlashFile abandoned = fs.open("draft", OpenMode.CREATE);
    abandoned.write(secret(1500));
    abandoned.abandon();
  }

  private static FlashChip chip(Kind kind) {
    return Chips.of(kind, Geometry.uniform(BLOCKS, 4 * KIB), 1);
  }

  private static byte[] secret(int length) {
    return Arrays.copyOf(ascii(SECRET.repeat(length / SECRET.length() + 1)), length);
  }

  private static boolean keepsASecret(FlashChip chip) {
    return find(chip.dump(), ascii(SECRET)) >= 0;
  }
}
