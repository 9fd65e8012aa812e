package dev.norkit.fs.guarantees;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.fs.life.Subject;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Chips, data and measures for the tests of format 2's guarantees. */
final class Rigs {
  static final int KIB = 1024;

  private Rigs() {}

  /** A real part, at fault level harsh. */
  static FlashChip real(String part) {
    return FlashChip.builder(Parts.any(part))
        .faults(FaultLevel.HARSH)
        .suspendStarvation(true)
        .build();
  }

  /** Some blocks of 64 KiB of an M29W320DB. */
  static Flash largeBlocks(FlashChip m29w320db, int count) {
    return m29w320db.flash().partition(64 * KIB, count * 64 * KIB);
  }

  static byte[] bytes(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  static Subject reboot(FlashChip chip, boolean files) {
    chip.powerCycle();
    return Subject.mount(files, chip.flash());
  }

  static boolean same(Map<String, byte[]> one, Map<String, byte[]> other) {
    return one.keySet().equals(other.keySet())
        && one.keySet().stream().allMatch(name -> Arrays.equals(one.get(name), other.get(name)));
  }

  static long erasedBytes(FlashChip chip) {
    Geometry geometry = chip.part().geometry();
    return IntStream.range(0, geometry.blockCount())
        .mapToLong(block -> chip.eraseCount(block) * geometry.blockSize(block))
        .sum();
  }

  /** Cuts some work after so many cut points. If it ends sooner, the result is false. */
  static boolean cutAfter(FlashChip chip, long points, Runnable work) {
    long target = chip.cutPoints() + points;
    chip.onCutPoint(
        point -> {
          if (point.number() == target) {
            SplittableRandom random = new SplittableRandom(target);
            List<Outcome> outcomes = point.outcomes();
            chip.powerOff(outcomes.get(random.nextInt(outcomes.size())), random.nextLong());
          }
        });
    try {
      work.run();
      return false;
    } catch (PowerCut e) {
      chip.powerOn();
      return true;
    } finally {
      chip.onCutPoint(null);
    }
  }

  /** Where some bytes first are in a dump, or -1. */
  static int find(byte[] dump, byte[] wanted) {
    return new String(dump, StandardCharsets.ISO_8859_1)
        .indexOf(new String(wanted, StandardCharsets.ISO_8859_1));
  }

  static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  /** Prints a measure, for the page on performance. */
  static void report(String what, double figure) {
    System.out.printf(Locale.ROOT, "%s: %,.2f%n", what, figure);
  }
}
