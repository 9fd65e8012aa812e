package dev.norkit.chip.internal.cells;

import dev.norkit.chip.Width;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The chip's bytes, in pages that copies share until one of them writes. */
public final class Cells {
  private static final int PAGE_SHIFT = 12;
  private static final int PAGE_BYTES = 1 << PAGE_SHIFT;
  private static final int IN_PAGE = PAGE_BYTES - 1;
  private static final byte[] BLANK = blankPage();
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[][] pages;

  /**
   * For each page, zero if it is shared; otherwise one more than the length of a tail that is known
   * to be blank. Appending into that tail is a plain copy.
   */
  private final char[] room;

  /** Pages that an erase has freed, for use again. They hold anything, and are no copy's. */
  private final List<byte[]> freed = new ArrayList<>();

  public Cells(int sizeBytes) {
    pages = new byte[(sizeBytes + IN_PAGE) >> PAGE_SHIFT][];
    room = new char[pages.length];
    Arrays.fill(pages, BLANK);
  }

  /** A copy of cells that have just been {@linkplain #share shared}. */
  public Cells(Cells other) {
    pages = other.pages.clone();
    room = new char[pages.length];
  }

  public void share() {
    Arrays.fill(room, (char) 0);
  }

  public int get(int address) {
    return pages[address >> PAGE_SHIFT][address & IN_PAGE] & 0xFF;
  }

  /** The word at an aligned address. */
  public int word(int address, Width width) {
    return width == Width.X8 ? get(address) : (char) WORDS.get(page(address), inPage(address));
  }

  /** Sets some bits of the word at an aligned address to 0. */
  public void clear(int address, Width width, int bits) {
    int at = address & IN_PAGE;
    byte[] page = writable(address >> PAGE_SHIFT, at + width.bytes());
    if (width == Width.X8) {
      page[at] &= (byte) ~bits;
    } else {
      WORDS.set(page, at, (char) ((char) WORDS.get(page, at) & ~bits));
    }
  }

  public void set(int address, int value) {
    if (get(address) != (value & 0xFF)) {
      int at = address & IN_PAGE;
      writable(address >> PAGE_SHIFT, at + 1)[at] = (byte) value;
    }
  }

  public void read(int address, byte[] buffer, int offset, int length) {
    if (length > 0 && length <= PAGE_BYTES - inPage(address)) {
      copy(page(address), inPage(address), buffer, offset, length);
      return;
    }
    for (int done = 0; done < length; ) {
      int at = (address + done) & IN_PAGE;
      int count = Math.min(length - done, PAGE_BYTES - at);
      System.arraycopy(pages[(address + done) >> PAGE_SHIFT], at, buffer, offset + done, count);
      done += count;
    }
  }

  public void write(int address, byte[] data, int offset, int length) {
    if (length > 0 && length <= PAGE_BYTES - inPage(address)) {
      int at = inPage(address);
      copy(data, offset, writable(address >> PAGE_SHIFT, at + length), at, length);
      return;
    }
    for (int done = 0; done < length; ) {
      int at = (address + done) & IN_PAGE;
      int count = Math.min(length - done, PAGE_BYTES - at);
      byte[] page = writable((address + done) >> PAGE_SHIFT, at + count);
      System.arraycopy(data, offset + done, page, at, count);
      done += count;
    }
  }

  /**
   * How far from an address the cells are known to be blank, and cheap to write. After a {@link
   * #claim}, that stretch may be written straight into its {@link #page}, as long as {@link
   * #filled} is told.
   */
  public int blankUntil(int address) {
    int left = PAGE_BYTES - (address & IN_PAGE);
    return left < room[address >> PAGE_SHIFT] || startsBlankPage(address)
        ? address + left
        : address;
  }

  /**
   * Makes a blank page that starts at the address this copy's own, and says whether there was one.
   * It then holds anything, until the caller has written all of it or set the rest to FF.
   */
  boolean claim(int address) {
    boolean blank = startsBlankPage(address);
    if (blank) {
      pages[address >> PAGE_SHIFT] =
          freed.isEmpty() ? new byte[PAGE_BYTES] : freed.remove(freed.size() - 1);
      room[address >> PAGE_SHIFT] = PAGE_BYTES + 1;
    }
    return blank;
  }

  byte[] page(int address) {
    return pages[address >> PAGE_SHIFT];
  }

  static int inPage(int address) {
    return address & IN_PAGE;
  }

  void filled(int start, int end) {
    for (int page = start >> PAGE_SHIFT; page << PAGE_SHIFT < end; page++) {
      room[page] = (char) (Math.max(0, ((page + 1) << PAGE_SHIFT) - end) + 1);
    }
  }

  /** How many bytes from the start of a range can take the data with no bit going from 0 to 1. */
  public int programmable(int address, byte[] data, int offset, int length) {
    for (int done = 0; done < length; ) {
      byte[] page = pages[(address + done) >> PAGE_SHIFT];
      int at = (address + done) & IN_PAGE;
      int count = Math.min(length - done, PAGE_BYTES - at);
      int used = Arrays.mismatch(page, at, at + count, BLANK, at, at + count);
      for (int i = used; i >= 0 && i < count; i++) {
        if ((data[offset + done + i] & ~page[at + i]) != 0) {
          return done + i;
        }
      }
      done += count;
    }
    return length;
  }

  public boolean isBlank(int start, int end) {
    for (int address = start; address < end; address = (address | IN_PAGE) + 1) {
      int at = address & IN_PAGE;
      int to = Math.min(at + end - address, PAGE_BYTES);
      if (blankUntil(address) == address && !Arrays.equals(page(address), at, to, BLANK, at, to)) {
        return false;
      }
    }
    return true;
  }

  public void erase(int start, int end) {
    for (int address = start; address < end; ) {
      int page = address >> PAGE_SHIFT;
      int at = address & IN_PAGE;
      int count = Math.min(end - address, PAGE_BYTES - at);
      if (count < PAGE_BYTES) {
        Arrays.fill(writable(page, 0), at, at + count, (byte) 0xFF);
      } else {
        if (room[page] != 0) {
          freed.add(pages[page]);
        }
        pages[page] = BLANK;
        room[page] = 0;
      }
      address += count;
    }
  }

  /** A page of this copy's own, about to be written below {@code end}. */
  private byte[] writable(int page, int end) {
    if (room[page] == 0) {
      own(page);
    }
    room[page] = (char) Math.min(room[page], PAGE_BYTES - end + 1);
    return pages[page];
  }

  private void own(int page) {
    if (claim(page << PAGE_SHIFT)) {
      wipeFrom(pages[page], 0);
    } else {
      pages[page] = pages[page].clone();
      room[page] = 1;
    }
  }

  /** Sets the end of a page to FF. A copy is quick even before the JIT has found it hot. */
  static void wipeFrom(byte[] page, int offset) {
    System.arraycopy(BLANK, offset, page, offset, PAGE_BYTES - offset);
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean startsBlankPage(int address) {
    return inPage(address) == 0 && page(address) == BLANK;
  }

  /** A small record goes as three longs that may overlap, which is quicker than a call. */
  private static void copy(byte[] from, int fromAt, byte[] to, int toAt, int length) {
    int last = length - Long.BYTES;
    if (last >= 0 && last <= 2 * Long.BYTES) {
      int middle = last >> 1;
      LONGS.set(to, toAt, (long) LONGS.get(from, fromAt));
      LONGS.set(to, toAt + middle, (long) LONGS.get(from, fromAt + middle));
      LONGS.set(to, toAt + last, (long) LONGS.get(from, fromAt + last));
    } else {
      System.arraycopy(from, fromAt, to, toAt, length);
    }
  }

  private static byte[] blankPage() {
    byte[] page = new byte[PAGE_BYTES];
    Arrays.fill(page, (byte) 0xFF);
    return page;
  }
}
