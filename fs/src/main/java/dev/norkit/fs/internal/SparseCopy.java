package dev.norkit.fs.internal;

import java.util.Arrays;

/** Copies bytes but for long runs of zeros, since a reader cannot tell those from holes. */
public final class SparseCopy {
  /** A shorter hole would save little more than the record and index entry that follow it cost. */
  private static final int MIN_HOLE_BYTES = 128;

  private static final int CHUNK_BYTES = 1 << 16;

  /** Reads or writes part of an array at a position. Positions ascend. */
  @FunctionalInterface
  public interface Transfer {
    void at(int position, byte[] data, int offset, int length);
  }

  private final byte[] chunk = new byte[CHUNK_BYTES];
  private final byte[] zeros = new byte[CHUNK_BYTES];

  /** Reads all of {@code size} bytes, and returns the end of the last that it wrote. */
  public int copy(int size, Transfer read, Transfer write) {
    int written = 0;
    for (int position = 0, length; position < size; position += length) {
      length = Math.min(CHUNK_BYTES, size - position);
      read.at(position, chunk, 0, length);
      int start = 0;
      for (int at = 0; at <= length; at++) {
        int run = zerosAt(at, length);
        boolean hole = run >= MIN_HOLE_BYTES;
        int end = hole ? at : at + run;
        at += run;
        if ((hole || at == length) && end > start) {
          write.at(position + start, chunk, start, end - start);
          written = position + end;
        }
        start = hole ? at : start;
      }
    }
    return written;
  }

  private int zerosAt(int from, int to) {
    int run = Arrays.mismatch(chunk, from, to, zeros, from, to);
    return run < 0 ? to - from : run;
  }
}
