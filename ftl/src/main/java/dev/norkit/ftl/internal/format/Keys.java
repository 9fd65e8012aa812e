package dev.norkit.ftl.internal.format;

/**
 * Everything on a volume is bytes at 63-bit keys.
 *
 * <pre>
 * data:  0 | object (29) | position (33)                 object 0 holds the flags of the others
 * name:  1 | parent (24) | hash (23) | slot (4) | position (11)
 * </pre>
 *
 * <p>An object's positions form a circle, so that it can drop its front and grow for ever.
 */
public final class Keys {
  /** Beyond every key. */
  public static final long END = Long.MAX_VALUE;

  public static final int OBJECT_SHIFT = 33;
  public static final long CIRCLE = 1L << OBJECT_SHIFT;

  /** One more than the highest object number. */
  public static final int IDS = 1 << 24;

  /** Key {@code CLAIMED + n} is flagged while a face uses the number n. */
  public static final long CLAIMED = 0;

  /** Key {@code TEMPORARY + n} is flagged if the next mount is to delete object n. */
  public static final long TEMPORARY = IDS;

  public static final long NAMES = 1L << 62;
  public static final int BUCKET_SHIFT = 15;
  public static final int BUCKET_KEYS = 1 << BUCKET_SHIFT;
  public static final int SLOT_KEYS = 1 << 11;

  private static final int PARENT_SHIFT = 38;
  private static final int HASH_MASK = (1 << (PARENT_SHIFT - BUCKET_SHIFT)) - 1;

  private Keys() {}

  /** The key of a position, which may have gone round the circle. */
  public static long of(int object, long position) {
    return ((long) object << OBJECT_SHIFT) | position(position);
  }

  public static int object(long key) {
    return (int) (key >>> OBJECT_SHIFT);
  }

  public static long position(long key) {
    return key & (CIRCLE - 1);
  }

  public static boolean isName(long key) {
    return key >= NAMES;
  }

  /** The first key of a parent's names. */
  public static long directory(int parent) {
    return NAMES | ((long) parent << PARENT_SHIFT);
  }

  /** The key after a parent's names. */
  public static long directoryEnd(int parent) {
    return parent == IDS - 1 ? END : directory(parent + 1);
  }

  public static int parent(long nameKey) {
    return (int) ((nameKey - NAMES) >>> PARENT_SHIFT);
  }

  /** The first of the sixteen slots in which a name can be. */
  public static long bucket(int parent, byte[] name) {
    long hash = Checks.crc32(name, 0, name.length) & HASH_MASK;
    return directory(parent) | (hash << BUCKET_SHIFT);
  }
}
