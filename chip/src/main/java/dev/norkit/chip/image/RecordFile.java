package dev.norkit.chip.image;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Sizes;
import dev.norkit.chip.text.TextReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;

/**
 * Loads an Intel HEX or S-record file in two passes. The first checks every record and finds the
 * addresses, so that nothing large is allocated for a file that will be refused.
 */
final class RecordFile {
  private static final long MAX_FILE_BYTES = 2L << 30;
  private static final int PAGE_BITS = 16;

  /** With no chip named, the image starts on a multiple of this. */
  private static final int ORIGIN_ALIGNMENT = 16 << 20;

  /** Data of any sparseness may span this much; beyond it, one page in eight must hold some. */
  private static final int SPARSE_SPAN = 32 << 20;

  private final Path file;
  private final ImageFormat format;
  private final BitSet pages = new BitSet();
  private long low = Long.MAX_VALUE;
  private long high;

  RecordFile(Path file, ImageFormat format) throws IOException {
    this.file = file;
    this.format = format;
    try (TextReader text = TextReader.open(file, MAX_FILE_BYTES)) {
      reader(text).readAll((address, data, offset, length) -> measure(address, length));
    }
  }

  /** The image of a chip whose first byte has address {@code base}. */
  Image load(int chipBytes, long base) throws IOException {
    if (high > 0 && (low < base || high - base > chipBytes)) {
      throw new InputException(
          String.format(
              "%s, outside the chip at 0x%X to 0x%X; %s",
              coverage(), base, base + chipBytes - 1, remedy(chipBytes)));
    }
    return fill(Image.unfilled(format, base, chipBytes));
  }

  /** An image just large enough for the data. */
  Image load() throws IOException {
    long origin = high == 0 ? 0 : low - low % ORIGIN_ALIGNMENT;
    long span = high + high % 2 - origin;
    long plausible =
        Math.max(SPARSE_SPAN, ORIGIN_ALIGNMENT + ((8L * pages.cardinality()) << PAGE_BITS));
    if (span > Math.min(plausible, Geometry.MAX_SIZE_BYTES)) {
      throw new InputException(
          coverage()
              + ", too far apart for one chip; keep one chip's records, or convert it to raw");
    }
    return fill(Image.unfilled(format, origin, (int) span));
  }

  private void measure(long address, int length) {
    if (length > 0) {
      low = Math.min(low, address);
      high = Math.max(high, address + length);
      pages.set((int) (address >> PAGE_BITS));
    }
  }

  private Image fill(Image image) throws IOException {
    try (TextReader text = TextReader.open(file, MAX_FILE_BYTES)) {
      RecordReader reader = reader(text);
      reader.readAll(
          (address, data, offset, length) -> {
            if (length > 0 && (address < low || address + length > high)) {
              throw text.error("the file changed while it was being read");
            }
            for (int i = 0; i < length; i++) {
              if (!image.define(address + i, data[offset + i])) {
                throw text.error(
                    String.format(
                        "an earlier record gives other data for 0x%X; if addresses count 16-bit"
                            + " words, export with byte addresses",
                        address + i));
              }
            }
          });
      image.annotate(reader.entryPoint, reader.warnings);
    }
    return image;
  }

  private RecordReader reader(TextReader text) {
    return format == ImageFormat.INTEL_HEX ? new IntelHexReader(text) : new SRecordReader(text);
  }

  private String coverage() {
    return String.format("%s: the data covers 0x%X to 0x%X", file, low, high - 1);
  }

  private String remedy(int chipBytes) {
    if (high - low > chipBytes) {
      return "no base address fits that into " + Sizes.format(chipBytes);
    }
    long aligned = low - low % chipBytes;
    return String.format("--base 0x%X would fit it", high - aligned <= chipBytes ? aligned : low);
  }
}
