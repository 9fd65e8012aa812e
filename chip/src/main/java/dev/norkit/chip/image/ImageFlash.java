package dev.norkit.chip.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.FlashPart.Family;
import dev.norkit.chip.Geometry;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Part of an image under NOR's rules: a program only clears bits, and an erase sets a block. With
 * no part it allows all that parallel NOR does.
 */
final class ImageFlash implements Flash {
  private final Image image;
  private final int start;
  private final Geometry geometry;
  private final @Nullable FlashPart part;

  /** Whether erased bytes are gaps here, so that records are to hold just what is programmed. */
  private final boolean sparse;

  ImageFlash(Image image, int start, Geometry geometry, @Nullable FlashPart part) {
    this.image = image;
    this.start = start;
    this.geometry = geometry;
    this.part = part;
    this.sparse =
        (part != null && !part.rewritable())
            || image.given().nextClearBit(start) < start + geometry.sizeBytes();
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int wordBytes() {
    return part != null && part.family() == Family.SPI ? 1 : pageBytes();
  }

  @Override
  public int writeUnit() {
    return part == null ? 1 : part.writeUnit();
  }

  @Override
  public boolean rewritable() {
    return part == null || part.rewritable();
  }

  @Override
  public int pageBytes() {
    return part == null ? 2 : part.pageBytes();
  }

  @Override
  public boolean wordOrdered() {
    return part == null || part.family() == Family.PARALLEL;
  }

  @Override
  public boolean suspendsErase() {
    return part == null || part.family() != Family.MCU;
  }

  @Override
  public long nanos() {
    return 0;
  }

  @Override
  public long typicalEraseNanos(int block) {
    return 0;
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    System.arraycopy(image.bytes(), index(address, length), buffer, offset, length);
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, data.length);
    byte[] cells = image.bytes();
    int at = index(address, length);
    if (address % writeUnit() != 0 || length % writeUnit() != 0) {
      throw new IllegalArgumentException(
          "a program must start and end on a multiple of " + writeUnit() + " bytes");
    }
    if (sparse) {
      image.given().set(at, at + length);
    }
    for (int i = 0; i < length; i++) {
      if ((data[offset + i] & ~cells[at + i]) != 0) {
        throw new FlashException.Failed("a bit would have to go from 0 to 1", at + i);
      }
      cells[at + i] = data[offset + i];
    }
  }

  @Override
  public void startErase(int block) {
    int from = start + geometry.blockStart(block);
    int to = start + geometry.blockEnd(block);
    Arrays.fill(image.bytes(), from, to, Image.ERASED);
    if (sparse) {
      image.given().clear(from, to);
    }
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    return true;
  }

  @Override
  public void holdErase() {}

  @Override
  public void releaseErase() {}

  private int index(int address, int length) {
    return start + Objects.checkFromIndexSize(address, length, geometry.sizeBytes());
  }
}
