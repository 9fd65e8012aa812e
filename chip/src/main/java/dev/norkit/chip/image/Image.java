package dev.norkit.chip.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Sizes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a flash, in memory. Those that a file did not give are FF, and stay gaps when the
 * image is written as records. A mistake in a file is an {@link InputException}.
 */
public final class Image {
  static final byte ERASED = (byte) 0xFF;

  /** Java copies each read and write through a native buffer of its size, so keep them small. */
  private static final int CHUNK_BYTES = 1 << 16;

  private final ImageFormat format;
  private final long base;
  private final BitSet given = new BitSet();
  private byte[] bytes = new byte[0];
  private OptionalLong entryPoint = OptionalLong.empty();
  private List<String> warnings = List.of();

  private Image(ImageFormat format, long base) {
    this.format = format;
    this.base = base;
  }

  /** An erased chip, to be saved in the given format with its first byte at {@code base}. */
  public static Image blank(int chipBytes, long base, ImageFormat format) {
    Image image = unfilled(format, base, chipBytes);
    image.given.set(0, chipBytes);
    return image;
  }

  /** Reads a dump of an unknown chip, in any format. The image ends where the data does. */
  public static Image read(Path file) throws IOException {
    ImageFormat format = ImageFormat.byContent(file);
    if (format != ImageFormat.RAW) {
      return new RecordFile(file, format).load();
    }
    long size = Files.size(file);
    if (size > Geometry.MAX_SIZE_BYTES) {
      throw new InputException(file + ": is above the limit of 256 MiB for a raw image");
    }
    return readRaw(file, (int) size, 0, 0);
  }

  /**
   * Reads a file of any format into a whole chip, and refuses data outside it.
   *
   * @param base the address that records give to the chip's first byte
   */
  public static Image read(Path file, int chipBytes, long base) throws IOException {
    ImageFormat format = ImageFormat.byContent(file);
    return format == ImageFormat.RAW
        ? readRaw(file, chipBytes, base, 0)
        : new RecordFile(file, format).load(chipBytes, base);
  }

  /**
   * As {@link #read(Path, int, long)}, for a raw file that belongs at {@code offset} in the chip.
   */
  public static Image readRaw(Path file, int chipBytes, long base, long offset) throws IOException {
    long size = Files.size(file);
    if (offset < 0 || size > chipBytes - offset) {
      throw new InputException(
          String.format(
              "%s: its %s%s do not fit in a chip of %s",
              file,
              Sizes.format(size),
              offset == 0 ? "" : String.format(" at 0x%X", offset),
              Sizes.format(chipBytes)));
    }
    Image image = unfilled(ImageFormat.RAW, base, chipBytes);
    int end = (int) (offset + size);
    try (InputStream in = Files.newInputStream(file)) {
      for (int at = (int) offset; at < end; at += CHUNK_BYTES) {
        int count = Math.min(CHUNK_BYTES, end - at);
        if (in.readNBytes(image.bytes, at, count) != count) {
          throw new IOException(file + ": shrank while it was being read");
        }
      }
    }
    image.given.set((int) offset, end);
    return image;
  }

  static Image unfilled(ImageFormat format, long base, int sizeBytes) {
    Image image = new Image(format, base);
    image.growTo(sizeBytes);
    return image;
  }

  /** Sets a byte from a record, unless an earlier record gave it another value. */
  boolean define(long address, byte value) {
    int index = (int) (address - base);
    if (given.get(index)) {
      return bytes[index] == value;
    }
    given.set(index);
    bytes[index] = value;
    return true;
  }

  void annotate(OptionalLong entryPoint, List<String> warnings) {
    this.entryPoint = entryPoint;
    this.warnings = List.copyOf(warnings);
  }

  /** The format that the image was read from. */
  public ImageFormat format() {
    return format;
  }

  /** The address that records give to the first byte. */
  public long base() {
    return base;
  }

  /** The image's own array, not a copy. {@link #flash} replaces it if the image has to grow. */
  public byte[] bytes() {
    return bytes;
  }

  /** How many of the bytes came from the file. */
  public int givenBytes() {
    return given.cardinality();
  }

  /** What was odd about the file without making it unreadable, as messages for the user. */
  public List<String> warnings() {
    return warnings;
  }

  /** Exchanges the two bytes of every 16-bit word. Doing it twice changes nothing. */
  public void swapBytes() {
    growTo(bytes.length + bytes.length % 2);
    for (int even = 0; even < bytes.length; even += 2) {
      byte low = bytes[even];
      bytes[even] = bytes[even + 1];
      bytes[even + 1] = low;
      if (given.get(even) != given.get(even + 1)) {
        given.flip(even, even + 2);
      }
    }
  }

  /**
   * A flash over the bytes from {@code offset}, on which everything happens at once and nothing
   * wears. An image that ends too early, as one does with its trailing FF removed, grows.
   */
  public Flash flash(int offset, Geometry geometry) {
    return view(offset, geometry, null);
  }

  /**
   * As {@link #flash(int, Geometry)}, with a part's write unit and its other rules, so that a
   * volume formatted here suits that part.
   */
  public Flash flash(int offset, Geometry geometry, FlashPart part) {
    return view(offset, geometry, part);
  }

  /**
   * Turns a range's erased write units into gaps, if the part cannot write a unit twice. There, a
   * programmer that wrote their FF would use them up. Only record formats can hold gaps.
   */
  public void leaveOutErased(int offset, int sizeBytes, FlashPart part) {
    Objects.checkFromIndexSize(offset, sizeBytes, bytes.length);
    if (!part.rewritable()) {
      for (int at = offset; at < offset + sizeBytes; at += part.writeUnit()) {
        int end = Math.min(at + part.writeUnit(), offset + sizeBytes);
        given.set(at, end, !isErased(at, end));
      }
    }
  }

  private boolean isErased(int from, int to) {
    int at = from;
    while (at < to && bytes[at] == ERASED) {
      at++;
    }
    return at == to;
  }

  /** Which bytes a record file would hold. */
  BitSet given() {
    return given;
  }

  private Flash view(int offset, Geometry geometry, @Nullable FlashPart part) {
    if (offset < 0 || offset > Geometry.MAX_SIZE_BYTES - geometry.sizeBytes()) {
      throw new InputException(
          String.format(
              "%s at 0x%X is not within the limit of 256 MiB",
              Sizes.format(geometry.sizeBytes()), offset));
    }
    growTo(offset + geometry.sizeBytes());
    return new ImageFlash(this, offset, geometry, part);
  }

  /** Writes the image and flushes the stream. Records keep the entry point that was read. */
  public void write(OutputStream out, ImageFormat as) throws IOException {
    OutputStream buffered = new BufferedOutputStream(out, CHUNK_BYTES);
    if (as == ImageFormat.RAW) {
      for (int at = 0; at < bytes.length; at += CHUNK_BYTES) {
        buffered.write(bytes, at, Math.min(CHUNK_BYTES, bytes.length - at));
      }
    } else if (as == ImageFormat.INTEL_HEX) {
      records(buffered).intelHex(entryPoint);
    } else {
      records(buffered).motorola(entryPoint);
    }
    buffered.flush();
  }

  private RecordWriter records(OutputStream out) {
    BitSet present = (BitSet) given.clone();
    for (int i = present.nextClearBit(0); i < bytes.length; i = present.nextClearBit(i + 1)) {
      if (bytes[i] != ERASED) {
        int row = i - i % RecordWriter.ROW_BYTES;
        present.set(row, Math.min(row + RecordWriter.ROW_BYTES, bytes.length));
      }
    }
    if (base < 0 || base > RecordReader.ADDRESS_LIMIT - present.length()) {
      throw new InputException(
          String.format(
              "from base 0x%X the data would pass 0xFFFFFFFF, the last address of a record", base));
    }
    return new RecordWriter(out, bytes, present, base);
  }

  private void growTo(int sizeBytes) {
    int old = bytes.length;
    if (sizeBytes > old) {
      bytes = Arrays.copyOf(bytes, sizeBytes);
      Arrays.fill(bytes, old, sizeBytes, ERASED);
    }
  }
}
