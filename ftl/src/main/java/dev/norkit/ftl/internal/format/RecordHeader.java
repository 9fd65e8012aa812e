package dev.norkit.ftl.internal.format;

/**
 * The header of a record, as a reusable holder. A record is written in three programs:
 *
 * <pre>
 * begin mark | tag, fields, check (2), payload, CRC (4), padding | commit mark
 * </pre>
 *
 * <p>A record with {@link #more} has no commit mark: the next one's begin mark does its job.
 */
public final class RecordHeader {
  /** Bytes at a key, and then {@link #span} keys that now hold nothing. */
  public static final int DATA = 1;

  /** Flags {@link #span} keys. */
  public static final int FLAG = 2;

  /** A node of the tree. It counts once a state or a checkpoint leads to it. */
  public static final int NODE = 3;

  /** A new {@link State}. With no payload it is a seal, which changes nothing. */
  public static final int STATE = 4;

  public static final int CHECKPOINT = 5;

  /** As {@link #DATA}, but it counts only once a checkpoint leads to it. */
  public static final int STAGED = 6;

  public static final int MAX_BYTES = 28;
  public static final int CRC_BYTES = 4;

  /** The payload of a node, state or checkpoint ends with a CRC-16, which vouches for repairs. */
  public static final int GUARD_BYTES = 2;

  private static final int MORE = 0x08;
  private static final int AT_BYTE = 0x10;
  private static final int AT_KIB = 0x20;
  private static final int HAS_SPAN = 0x40;
  private static final int HAS_GROWTH = 0x80;

  public int type;
  public boolean more;
  public long key;
  public int length;
  public int span;

  /** In a batch's last record: by how much the batch changes the bytes charged to the volume. */
  public long growth;

  /** The size of the header with its check, as last parsed, or as far as that got. */
  public int bytes;

  private final Cursor cursor = new Cursor();

  public RecordHeader set(int newType, boolean hasMore, long newKey, int newLength, int newSpan) {
    type = newType;
    more = hasMore;
    key = newKey;
    length = newLength;
    span = newSpan;
    growth = 0;
    return this;
  }

  public RecordHeader set(RecordHeader other) {
    set(other.type, other.more, other.key, other.length, other.span);
    growth = other.growth;
    bytes = other.bytes;
    return this;
  }

  public boolean isData() {
    return type == DATA || type == STAGED;
  }

  public boolean isSeal() {
    return type == STATE && length == 0;
  }

  /** Whether it is no part of any batch, and replay passes over it. */
  public boolean standsAlone() {
    return type == NODE || type == STAGED;
  }

  private boolean hasKey() {
    return isData() || type == FLAG;
  }

  /** The bytes that {@link #write} takes. */
  public int measure() {
    return 3
        + (hasKey() ? keyBytes(key) : 0)
        + Cursor.varintBytes(length)
        + (span == 0 ? 0 : Cursor.varintBytes(span))
        + (growth == 0 ? 0 : Cursor.signedBytes(growth - length));
  }

  public static int keyBytes(long key) {
    long position = Keys.position(key);
    return Cursor.varintBytes(Keys.object(key))
        + (position == 0
            ? 0
            : Cursor.varintBytes(position % 1024 == 0 ? position >> 10 : position));
  }

  public void write(byte[] target, int at, int salt) {
    long position = hasKey() ? Keys.position(key) : 0;
    int where = position == 0 ? 0 : position % 1024 == 0 ? AT_KIB : AT_BYTE;
    int optional = (span == 0 ? 0 : HAS_SPAN) | (growth == 0 ? 0 : HAS_GROWTH);
    cursor.over(target, at, target.length).put(type | (more ? MORE : 0) | where | optional);
    if (hasKey()) {
      cursor.putVarint(Keys.object(key));
    }
    if (where != 0) {
      cursor.putVarint(where == AT_KIB ? position >> 10 : position);
    }
    cursor.putVarint(length);
    if (span != 0) {
      cursor.putVarint(span);
    }
    if (growth != 0) {
      cursor.putSigned(growth - length);
    }
    cursor.putFixed(check(target, at, cursor.at(), salt), 2);
  }

  /** Reads the header at the start of some bytes, and says whether it is whole and sound. */
  public boolean parse(byte[] source, int available, int salt) {
    int tag = cursor.over(source, 0, available).get();
    type = tag & 7;
    more = (tag & MORE) != 0;
    if (type < DATA || type > STAGED) {
      bytes = 1;
      return false;
    }
    int object = hasKey() ? cursor.getCount() : 0;
    long position = (tag & (AT_BYTE | AT_KIB)) == 0 ? 0 : cursor.getVarint();
    key = Keys.of(object, (tag & AT_KIB) == 0 ? position : position << 10);
    length = cursor.getCount();
    span = (tag & HAS_SPAN) == 0 ? 0 : cursor.getCount();
    growth = (tag & HAS_GROWTH) == 0 ? 0 : cursor.getSigned() + length;
    int expected = check(source, 0, cursor.at(), salt);
    boolean sound = cursor.getFixed(2) == expected;
    bytes = cursor.at();
    return sound && !cursor.overran() && key >= 0 && key + length + span >= key;
  }

  /** Whether the last {@link #parse} failed for want of bytes. */
  public boolean wasCutShort() {
    return cursor.overran();
  }

  private static int check(byte[] bytes, int from, int to, int salt) {
    return Checks.crc16(bytes, from, to) ^ (salt >>> 16);
  }
}
