package dev.norkit.fs.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.fs.life.Chips.Kind;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** One, two and many flipped bits in every kind of structure. */
@Timeout(value = 1200, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FlippedBitsTest {
  private static final int MANY = 24;

  private final Findings findings = new Findings();
  private final Set<Anatomy.Structure> reached = new TreeSet<>();
  private int refused;

  @Test
  void noReadLiesAtOnceOrAfterLaterWrites() {
    sweep(new Aged(Kind.SPI, false, 1), 1);
    sweep(new Aged(Kind.STM32L476, true, 4), 1);
    conclude();
  }

  @Test
  @Tag("campaign")
  void noReadLiesOnAnyFlash() {
    for (int seed = 0; seed < Integer.getInteger("volumes", 140); seed++) {
      sweep(new Aged(Kind.values()[seed % Kind.values().length], seed % 2 == 0, 100 + seed), 6);
    }
    conclude();
  }

  private void conclude() {
    findings.requireNone("flipped bits");
    assertThat(reached).containsExactly(Anatomy.Structure.values());
    assertThat(refused).as("trials in which damage was met").isPositive();
  }

  private void sweep(Aged aged, int draws) {
    SplittableRandom random = new SplittableRandom(aged.toString().hashCode());
    for (Anatomy.Structure structure : Anatomy.Structure.values()) {
      List<Anatomy.Place> places = aged.anatomy.of(structure);
      for (int draw = 0; draw < draws && !places.isEmpty(); draw++) {
        reached.add(structure);
        for (int flips : new int[] {1, 2, MANY}) {
          Anatomy.Place place = draw(aged, places, random);
          long seed = random.nextLong();
          findings.attempt(
              aged + ", " + flips + " in " + structure + " " + place,
              () -> trial(aged, place, flips, seed));
        }
      }
    }
  }

  /** Half are in the head, where few of the bytes are and most of the risk. */
  private static Anatomy.Place draw(
      Aged aged, List<Anatomy.Place> places, SplittableRandom random) {
    int head = aged.lastChangeAt / aged.blockBytes;
    List<Anatomy.Place> inHead =
        places.stream().filter(place -> place.address() / aged.blockBytes == head).toList();
    List<Anatomy.Place> from = inHead.isEmpty() || random.nextBoolean() ? places : inHead;
    return from.get(random.nextInt(from.size()));
  }

  private void trial(Aged aged, Anatomy.Place place, int flips, long seed) {
    aged.restore();
    int bits = 8 * place.length();
    new SplittableRandom(seed)
        .ints(0, bits)
        .distinct()
        .limit(Math.min(flips, bits * 3 / 4))
        .forEach(bit -> aged.chip.flipBit(place.address() + bit / 8, bit % 8));
    refused += aged.requireNoLie(seed) ? 1 : 0;
  }
}
