package dev.norkit.ftl.internal.format;

/** How marks and latches read. */
public final class Marks {
  /** No try of a latch is set. */
  public static final int CLEAR = 0;

  /** A try is set, but it may have been cut, and a later boot may find it clear. */
  public static final int TRIED = 1;

  /** A try has finished, so no boot will ever find the latch clear. */
  public static final int LATCHED = 2;

  /** What each byte of a unit that faults is read as. That makes a mark set, but not full. */
  public static final byte FAULT = 0x0F;

  /** A few flipped bits must not set a mark. Wider units have error correction for that. */
  private static final int LEAST_ZEROS = 6;

  private static final int WIDEST_WITHOUT_ECC = 4;

  private Marks() {}

  public static boolean isBlank(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      if (bytes[i] != -1) {
        return false;
      }
    }
    return true;
  }

  public static boolean isSet(byte[] bytes, int at, int unit) {
    return zeros(bytes, at, unit) >= (unit <= WIDEST_WITHOUT_ECC ? LEAST_ZEROS : 1);
  }

  /** Whether nearly all bits are 0, which neither a fault nor the strays of a cut erase give. */
  public static boolean isFull(byte[] bytes, int at, int unit) {
    return zeros(bytes, at, unit) >= 8 * unit * 3 / 4;
  }

  private static int zeros(byte[] bytes, int at, int unit) {
    int zeros = 0;
    for (int i = at; i < at + unit; i++) {
      zeros += Integer.bitCount(~bytes[i] & 0xFF);
    }
    return zeros;
  }

  public static int latch(byte[] bytes, int at, Layout layout) {
    int end = at + layout.latchTries * layout.unit;
    boolean tried = false;
    for (int i = at; i < end; i += layout.unit) {
      tried |= isSet(bytes, i, layout.unit);
    }
    if (tried) {
      return isBlank(bytes, end, end + layout.unit) ? TRIED : LATCHED;
    }
    return isSet(bytes, end, layout.unit) ? TRIED : CLEAR;
  }
}
