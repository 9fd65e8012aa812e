package dev.norkit.wear.layout;

import dev.norkit.firmware.Ram;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A mounted {@link Layout}. It is never unmounted: power just goes.
 *
 * <p>Each change must be permanent when it returns, and to pass {@code norkit powercut} it must
 * keep the layout's {@link Promise}. It throws {@link FullException} when there is no room. Arrays
 * that are passed in stay the caller's, who reuses them. Paths are relative, with {@code /} between
 * names.
 *
 * <p>Only {@link #read}, {@link #write} and {@link #delete} are needed. The other changes rewrite
 * the whole file unless they are overridden.
 */
public interface Storage {
  /** The file's bytes in a new array, or null if there is no such file. */
  byte @Nullable [] read(String path);

  /** Creates the file, or replaces all of it. */
  void write(String path, byte[] data);

  /** Removes the file, if there is one. */
  void delete(String path);

  /** Adds to the end of the file, which is created if need be. */
  default void append(String path, byte[] data) {
    byte[] old = read(path);
    write(path, patched(old, old == null ? 0 : old.length, data));
  }

  /** Writes inside the file, which is created, or extended with zeros, if need be. */
  default void overwrite(String path, int offset, byte[] data) {
    write(path, patched(read(path), offset, data));
  }

  /** Like {@link #write}, for data that arrives in 4 KiB pieces and is swapped in at the end. */
  default void replace(String path, byte[] data) {
    write(path, data);
  }

  /** Removes up to so many bytes from the start of the file, if there is one. */
  default void dropFront(String path, int bytes) {
    byte[] old = read(path);
    if (old != null) {
      write(path, Arrays.copyOfRange(old, Math.min(bytes, old.length), old.length));
    }
  }

  /** Offers idle time for background work. Return at once when there is nothing to do. */
  default void maintain(long budgetNanos) {}

  /** The most RAM that this mount would have needed so far in C, or 0 if that is not known. */
  default long ramBytes() {
    return 0;
  }

  /** What this mount has used so far, if its code is C and so can be measured. */
  default Optional<Ram> measuredRam() {
    return Optional.empty();
  }

  /** The bytes programmed since mount to move live data out of blocks that were to be erased. */
  default long collectionBytes() {
    return 0;
  }

  /** The bytes programmed since mount only to spread wear. */
  default long levellingBytes() {
    return 0;
  }

  private static byte[] patched(byte @Nullable [] old, int offset, byte[] data) {
    int end = offset + data.length;
    byte[] bytes = old == null ? new byte[end] : Arrays.copyOf(old, Math.max(old.length, end));
    System.arraycopy(data, 0, bytes, offset, data.length);
    return bytes;
  }
}
