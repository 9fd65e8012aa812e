package dev.norkit.firmware;

import static dev.norkit.firmware.internal.wasm.Bytes.WINDOW;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.Geometry;
import dev.norkit.firmware.internal.host.Code;
import dev.norkit.firmware.internal.host.Program.Entry;
import dev.norkit.firmware.internal.host.Session;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * C code between power-on and power-off, with globals and a heap of its own. Each method calls the
 * {@code nk_} function of its name, and throws {@link FirmwareException} if that crashes or returns
 * an error, or {@link IllegalStateException} if the code has no such function. Arrays stay the
 * caller's. Not safe for use from several threads.
 */
public final class Boot {
  private static final int MIN_FILE_CAPACITY = 4 << 10;
  private static final int MIN_STATE_CAPACITY = 64 << 10;
  private static final int ALIGNMENT = 16;
  private static final long MAX_MICROSECONDS = Integer.MAX_VALUE;

  private final Session session;

  Boot(Session session) {
    this.session = session;
  }

  public void format() {
    run(Entry.FORMAT);
  }

  /** Returns this boot. */
  public Boot mount() {
    run(Entry.MOUNT);
    return this;
  }

  /**
   * A file's bytes, or null if there is no such file.
   *
   * @param expectedBytes its likely size; a larger file takes more than one call
   */
  public byte @Nullable [] get(String path, int expectedBytes) {
    for (int capacity = Math.max(expectedBytes + 1, MIN_FILE_CAPACITY); ; capacity *= 2) {
      int buffer = place(path, capacity);
      int length = session.call(Entry.GET, WINDOW, WINDOW + buffer, capacity);
      if (length == Code.ABSENT) {
        return null;
      } else if (isWhole(Entry.GET, length, capacity)) {
        return Arrays.copyOfRange(session.window(0), buffer, buffer + length);
      }
    }
  }

  public void put(String path, byte[] data) {
    run(Entry.PUT, WINDOW, place(path, data), data.length);
  }

  /** A file that is not there is no error. */
  public void delete(String path) {
    place(path, 0);
    int result = session.call(Entry.DELETE, WINDOW);
    if (result < 0 && result != Code.ABSENT) {
      throw session.returned(Entry.DELETE, result);
    }
  }

  public void append(String path, byte[] data) {
    run(Entry.APPEND, WINDOW, place(path, data), data.length);
  }

  public void overwrite(String path, int offset, byte[] data) {
    run(Entry.OVERWRITE, WINDOW, offset, place(path, data), data.length);
  }

  public void replace(String path, byte[] data) {
    run(Entry.REPLACE, WINDOW, place(path, data), data.length);
  }

  /** Offers idle time, of which the code is told at most 35 minutes. */
  public void idle(long nanos) {
    run(Entry.IDLE, Math.min(nanos / 1000, MAX_MICROSECONDS));
  }

  public void step(int n) {
    run(Entry.STEP, n);
  }

  public byte[] observe() {
    for (int capacity = MIN_STATE_CAPACITY; ; capacity *= 2) {
      // What the code leaves alone, such as a struct's padding, must not differ from call to call.
      byte[] window = session.window(capacity);
      Arrays.fill(window, (byte) 0);
      int length = session.call(Entry.OBSERVE, WINDOW, capacity);
      if (isWhole(Entry.OBSERVE, length, capacity)) {
        return Arrays.copyOf(window, length);
      }
    }
  }

  /** What this boot has used so far. */
  public Ram ram() {
    return new Ram(session.staticBytes(), session.peakHeapBytes(), session.peakStackBytes());
  }

  private void run(Entry entry, long... arguments) {
    int result = session.call(entry, arguments);
    if (result < 0) {
      throw session.returned(entry, result);
    }
  }

  /** A result that fills the buffer may have been cut short, up to the size of the largest chip. */
  private boolean isWhole(Entry entry, int length, int capacity) {
    if (length < 0
        || (length >= capacity && Math.max(length, capacity) > Geometry.MAX_SIZE_BYTES / 2)) {
      throw session.returned(entry, length);
    }
    return length < capacity;
  }

  /** Puts a path and its data in the window, and returns the data's address. */
  private int place(String path, byte[] data) {
    int at = place(path, data.length);
    System.arraycopy(data, 0, session.window(0), at, data.length);
    return WINDOW + at;
  }

  /** Puts a path at the start of the window, and returns where the room after it begins. */
  private int place(String path, int room) {
    byte[] name = path.getBytes(UTF_8);
    int after = (name.length / ALIGNMENT + 1) * ALIGNMENT;
    byte[] window = session.window(after + room);
    System.arraycopy(name, 0, window, 0, name.length);
    window[name.length] = 0;
    return after;
  }
}
