package dev.norkit.ftl.internal.format;

/**
 * What a volume must remember besides its recent changes. All fields are varints, in this order.
 */
public final class State {
  /** A wipe has begun and not ended. */
  public static final int WIPING = 1;

  /** The volume is being formatted away. */
  public static final int CONDEMNED = 2;

  /** The index is being rebuilt, and until that ends there is none. */
  public static final int REBUILDING = 4;

  public static final int MAX_BYTES = 8 + 5 + 5 + 3 * 10 + 2;

  /** The pointer to the tree's root, or 0 for no tree. */
  public long root;

  /** The room that the contents are charged for. */
  public long chargedBytes;

  /** No less than the bytes of all live records. */
  public long liveBytes;

  /** A bit for each logical segment that is in use. */
  public long logicals;

  /** A bit for each physical segment that has failed. */
  public long retired;

  /** A bit for each physical segment in which a program failed the last time it was used. */
  public long suspect;

  public int flags;

  /** How often background work was lost to a power cut, less how often it was not. */
  public int caution;

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public void write(Cursor out) {
    out.putVarint(root / 2).putVarint(chargedBytes).putVarint(liveBytes).putVarint(logicals);
    out.putVarint(retired).putVarint(suspect).putVarint(flags).putVarint(caution);
  }

  public void read(Cursor in) {
    root = 2 * in.getVarint();
    chargedBytes = in.getCount();
    liveBytes = in.getCount();
    logicals = in.getVarint();
    retired = in.getVarint();
    suspect = in.getVarint();
    flags = in.getCount();
    caution = in.getCount();
  }
}
