package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.same;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.StorageException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Images with whole stretches changed give a typed error or the truth, soon and in little memory.
 */
@Timeout(value = 1200, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutatedImagesTest {
  private static final long MOST_ALLOCATED_BYTES = 16 << 20;

  private final Findings findings = new Findings();

  @Test
  void aStretchOfOtherBytesMakesNoReadLie() {
    overwrite(new Aged(Kind.SPI, true, 5), 20);
    overwrite(new Aged(Kind.PARALLEL_X16, false, 6), 20);
    findings.requireNone("overwritten stretches");
  }

  @Test
  void aForgedLabelIsRefusedUnchangedOrMountsInLittleMemory() {
    forge(new Aged(Kind.SPI, false, 7), 50);
    findings.requireNone("forged labels");
  }

  @Test
  void aLabelWhoseHeaderWouldOutgrowItsSegmentIsRefused() {
    forge(new Aged(Kind.PARALLEL_X16, false, 281), 100);
    findings.requireNone("forged write units");
  }

  @Test
  void zerosOverTheMarksOfAHeadDoNotPassForFormatting() {
    Aged aged = new Aged(Kind.SPI, true, 256);
    int head = aged.lastChangeAt - aged.lastChangeAt % aged.blockBytes;
    for (int from = 60; from < 110; from += 6) {
      aged.restore();
      aged.chip.load(head + from, new byte[24]);
      findings.attempt("zeros from " + from, () -> aged.requireNoLie(1));
    }
    findings.requireNone("zeroed marks");
  }

  @Test
  @Tag("campaign")
  void manyMoreMutations() {
    for (int seed = 0; seed < Integer.getInteger("volumes", 140); seed++) {
      Kind kind = seed % 3 == 0 ? Kind.PARALLEL_X16 : Kind.SPI;
      overwrite(new Aged(kind, seed % 2 == 0, 200 + seed), 100);
      forge(new Aged(kind, false, 200 + seed), 100);
    }
    findings.requireNone("mutations");
  }

  private void overwrite(Aged aged, int trials) {
    SplittableRandom random = new SplittableRandom(aged.toString().hashCode());
    for (int i = 0; i < trials; i++) {
      aged.restore();
      byte[] image = aged.chip.dump();
      int length = 1 + random.nextInt(8 << random.nextInt(10));
      int at = random.nextInt(image.length - length);
      int address = random.nextInt(4) == 0 ? at - at % aged.blockBytes : at;
      // A log whose end is gone is the image of an earlier time, and no reader can tell.
      if (address < aged.lastChangeAt + 32 && address + length > aged.lastChangeAt - 32) {
        continue;
      }
      byte[] stretch = bytes(random.nextLong(), length);
      int fill = random.nextInt(4);
      if (fill < 2) {
        Arrays.fill(stretch, (byte) -fill);
      } else if (fill == 2) {
        System.arraycopy(image, random.nextInt(image.length - length), stretch, 0, length);
      }
      aged.chip.load(address, stretch);
      findings.attempt(
          aged
              + ", "
              + length
              + " B of fill "
              + fill
              + " at "
              + address
              + ", last "
              + aged.lastChangeAt,
          () -> aged.requireNoLie(address));
    }
  }

  /** Changes a field of one label or of all, and makes the CRC fit. */
  private void forge(Aged aged, int trials) {
    SplittableRandom random = new SplittableRandom(aged.toString().hashCode());
    aged.restore();
    Map<String, byte[]> truth = Subject.mount(false, aged.chip.flash()).contents();
    List<Anatomy.Place> labels = aged.anatomy.of(Anatomy.Structure.LABEL);
    for (int i = 0; i < trials; i++) {
      aged.restore();
      int offset = 4 + random.nextInt(labels.get(0).length() - 8);
      byte value = (byte) new int[] {0, 1, 0x7F, 0xFF, random.nextInt()}[random.nextInt(5)];
      List<Anatomy.Place> forged = random.nextBoolean() ? labels : labels.subList(0, 1);
      for (Anatomy.Place label : forged) {
        byte[] changed = aged.chip.dump(label.address(), label.length());
        changed[offset] = value;
        CRC32C crc = new CRC32C();
        crc.update(changed, 0, changed.length - 4);
        ByteBuffer.wrap(changed)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(changed.length - 4, (int) crc.getValue());
        aged.chip.load(label.address(), changed);
      }
      findings.attempt(
          aged + ", " + value + " at " + offset + " in " + forged.size() + " labels",
          () -> requireErrorOrTruth(aged.chip, truth));
    }
  }

  private static void requireErrorOrTruth(FlashChip chip, Map<String, byte[]> truth) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long points = chip.cutPoints();
    long before = threads.getCurrentThreadAllocatedBytes();
    try {
      assertThat(same(Subject.mount(false, chip.flash()).contents(), truth)).as("true").isTrue();
    } catch (StorageException.Damaged e) {
      // It may have mounted, and have failed only at a read.
    } catch (StorageException e) {
      assertThat(chip.cutPoints()).as("programs and erases of a refusal").isEqualTo(points);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MOST_ALLOCATED_BYTES);
  }
}
