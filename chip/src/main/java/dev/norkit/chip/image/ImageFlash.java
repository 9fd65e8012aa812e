package dev.norkit.chip.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import java.util.Arrays;
import java.util.Objects;

/** Part of an image under NOR's rules: a program only clears bits, and an erase sets a block. */
final class ImageFlash implements Flash {
  private final Image image;
  private final int start;
  private final Geometry geometry;

  ImageFlash(Image image, int start, Geometry geometry) {
    this.image = image;
    this.start = start;
    this.geometry = geometry;
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int wordBytes() {
    return 2;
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
    for (int i = 0; i < length; i++) {
      if ((data[offset + i] & ~cells[at + i]) != 0) {
        throw new FlashException.Failed("a bit would have to go from 0 to 1", at + i);
      }
      cells[at + i] = data[offset + i];
    }
  }

  @Override
  public void startErase(int block) {
    Arrays.fill(
        image.bytes(),
        start + geometry.blockStart(block),
        start + geometry.blockEnd(block),
        Image.ERASED);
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
