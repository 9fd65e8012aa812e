package dev.norkit.chip.model;

import java.util.Arrays;

/**
 * The bits that hold neither 0 nor 1, as a sorted list of the bytes that have any.
 *
 * <p>{@link Cells} keeps what a weak bit reads as in this boot, so only those that flicker from
 * read to read cost a read anything.
 */
final class WeakBits {
  /** Weak bits can keep up an appearance for a while, which is what makes them dangerous. */
  enum Stage {
    /** Drawn anew at each boot, or at each read. */
    RESTLESS,
    /** Steady in this boot, and likely to turn over at the next. */
    TURNING,
    /** Steady through the next boot too. */
    POSING
  }

  private static final Stage[] STAGES = Stage.values();
  private static final long[] NONE = {};

  /** Each is address << 16 | stage << 8 | mask. */
  private long[] entries = NONE;

  private int count;
  private long seed;

  WeakBits(long seed) {
    this.seed = seed;
  }

  WeakBits(WeakBits other) {
    count = other.count;
    entries = count == 0 ? NONE : Arrays.copyOf(other.entries, count);
    seed = other.seed;
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Makes later draws depend on one more seed. */
  void stir(long more) {
    seed = Dice.hash(seed, more);
  }

  /** A seeded choice about one address that stays the same throughout a boot. */
  long draw(int address) {
    return Dice.hash(seed, address);
  }

  /** The first address in the range that has weak bits, or else the end of the range. */
  int firstIn(int start, int end) {
    if (count == 0 || end <= addressOf(0) || start > addressOf(count - 1)) {
      return end;
    }
    return Math.min(end, addressOf(indexFrom(start)));
  }

  int mask(int address) {
    return firstIn(address, address + 1) == address ? maskOf(indexFrom(address)) : 0;
  }

  void add(int address, int mask, Stage stage) {
    if (mask == 0) {
      return;
    }
    int index = indexFrom(address);
    int earlier = mask(address);
    if (earlier == 0) {
      if (count == entries.length) {
        entries = Arrays.copyOf(entries, 2 * count + 4);
      }
      System.arraycopy(entries, index, entries, index + 1, count++ - index);
    }
    entries[index] = entry(address, stage, earlier | mask);
  }

  void clear(int start, int end) {
    int from = indexFrom(start);
    int to = indexFrom(end);
    System.arraycopy(entries, to, entries, from, count - to);
    count -= to - from;
  }

  /** Programming weak bits again makes them verify, but heals them only half the time. */
  void programAgain(int address, int cleared) {
    int mask = mask(address);
    if ((mask & cleared) != 0) {
      clear(address, address + 1);
      add(address, draw(address) < 0 ? mask & ~cleared : mask, Stage.TURNING);
    }
  }

  /** What a byte reads as at one moment, given what it holds in this boot. */
  int read(int address, int held, long nanos) {
    if (firstIn(address, address + 1) != address) {
      return held;
    }
    int index = indexFrom(address);
    boolean flickers = stageOf(index) == Stage.RESTLESS && (draw(address >> 1) & 2) != 0;
    return flickers ? held ^ ((int) Dice.hash(draw(address), nanos) & maskOf(index)) : held;
  }

  /** Settles what each weak bit holds in a new boot. */
  void boot(Cells cells) {
    stir(0);
    for (int index = 0; index < count; index++) {
      int address = addressOf(index);
      int mask = maskOf(index);
      // Both bytes of a word share a draw, so that a word often turns over as a whole.
      long draw = draw(address >> 1) >>> 8;
      int flips = 0;
      Stage stage = stageOf(index);
      if (stage == Stage.POSING) {
        stage = Stage.TURNING;
      } else if (stage == Stage.RESTLESS) {
        flips = (draw & 1) == 0 ? (int) draw(address) : (draw & 2) == 0 ? mask : 0;
      } else if ((draw & 3) != 0) {
        flips = mask;
        stage = Stage.RESTLESS;
      }
      entries[index] = entry(address, stage, mask);
      cells.set(address, cells.get(address) ^ (flips & mask));
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private static long entry(int address, Stage stage, int mask) {
    return (long) address << 16 | stage.ordinal() << 8 | mask;
  }

  private int indexFrom(int address) {
    // No entry has an empty mask, so the search never hits.
    return -Arrays.binarySearch(entries, 0, count, (long) address << 16) - 1;
  }

  private int addressOf(int index) {
    return (int) (entries[index] >> 16);
  }

  private Stage stageOf(int index) {
    return STAGES[(int) (entries[index] >> 8) & 0xFF];
  }

  private int maskOf(int index) {
    return (int) entries[index] & 0xFF;
  }
}
