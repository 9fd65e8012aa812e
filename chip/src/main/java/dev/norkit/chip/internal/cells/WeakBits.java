package dev.norkit.chip.internal.cells;

import java.util.Arrays;

/**
 * The bits that hold neither 0 nor 1, as a sorted list of the bytes that have any.
 *
 * <p>{@link Cells} keeps what a weak bit reads as in this boot, so only those that flicker from
 * read to read cost a read anything.
 */
public final class WeakBits {
  /** Weak bits can keep up an appearance for a while, which is what makes them dangerous. */
  public enum Stage {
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

  /** Whether all weak bits lean one way in this boot, and so none flickers. */
  private boolean leaning;

  public WeakBits(long seed) {
    this.seed = seed;
  }

  public WeakBits(WeakBits other) {
    count = other.count;
    entries = count == 0 ? NONE : Arrays.copyOf(other.entries, count);
    seed = other.seed;
    leaning = other.leaning;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** Makes later draws depend on one more seed. */
  public void stir(long more) {
    seed = Dice.hash(seed, more);
  }

  /** A seeded choice about one address that stays the same throughout a boot. */
  public long draw(int address) {
    return Dice.hash(seed, address);
  }

  /** The first address in the range that has weak bits, or else the end of the range. */
  public int firstIn(int start, int end) {
    if (count == 0 || end <= addressOf(0) || start > addressOf(count - 1)) {
      return end;
    }
    return Math.min(end, addressOf(indexFrom(start)));
  }

  public int mask(int address) {
    return firstIn(address, address + 1) == address ? maskOf(indexFrom(address)) : 0;
  }

  public void add(int address, int mask, Stage stage) {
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

  public void clear(int start, int end) {
    int from = indexFrom(start);
    int to = indexFrom(end);
    System.arraycopy(entries, to, entries, from, count - to);
    count -= to - from;
  }

  /** After a program over some weak bits: the healed ones are solid, and the rest will turn. */
  public void programAgain(int address, int healed) {
    int mask = mask(address);
    clear(address, address + 1);
    add(address, mask & ~healed, Stage.TURNING);
  }

  /** What a byte reads as at one moment, given what it holds in this boot. */
  public int read(int address, int held, long nanos) {
    if (firstIn(address, address + 1) != address) {
      return held;
    }
    int index = indexFrom(address);
    boolean flickers =
        !leaning && stageOf(index) == Stage.RESTLESS && (draw(address >> 1) & 2) != 0;
    return flickers ? held ^ ((int) Dice.hash(draw(address), nanos) & maskOf(index)) : held;
  }

  /**
   * Settles what each weak bit holds in a new boot.
   *
   * @param mayLean whether at every other boot all bits go the same way, as cells do that share a
   *     supply and a temperature
   */
  public void boot(Cells cells, boolean mayLean) {
    stir(0);
    leaning = mayLean && draw(-1) < 0;
    int lean = draw(-2) < 0 ? 0xFF : 0;
    for (int index = 0; index < count; index++) {
      int address = addressOf(index);
      int mask = maskOf(index);
      // Both bytes of a word share a draw, so that a word often turns over as a whole.
      long draw = draw(address >> 1) >>> 8;
      int flips = 0;
      Stage stage = stageOf(index);
      if (stage == Stage.POSING) {
        stage = Stage.TURNING;
      } else if (leaning) {
        flips = cells.get(address) ^ lean;
        stage = Stage.RESTLESS;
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
