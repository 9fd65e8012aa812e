package dev.norkit.cli.internal.image;

import dev.norkit.chip.Geometry;
import dev.norkit.ftl.VolumeInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * What a volume's first label says, for a volume that may not mount. The places are those of
 * docs/format.md.
 *
 * @param segmentBytes the least that a segment has; in format 1 every block has a label of its own
 */
record StoredLabel(int version, int segmentBytes) {
  private static final int MAGIC = 'N' | ('O' << 8) | ('R' << 16) | ('K' << 24);
  private static final int VERSION_AT = 4;
  private static final int SEGMENT_BYTES_AT = 24;
  private static final int MAX_SEGMENTS = 64;

  static StoredLabel of(byte[] image, VolumeInfo volume) {
    ByteBuffer bytes = ByteBuffer.wrap(image).order(ByteOrder.LITTLE_ENDIAN);
    for (int block = 0; block < volume.geometry().blockCount(); block++) {
      int at = volume.offset() + volume.geometry().blockStart(block);
      if (at + SEGMENT_BYTES_AT + Integer.BYTES <= image.length && bytes.getInt(at) == MAGIC) {
        int version = image[at + VERSION_AT];
        if (version == 1) {
          break;
        } else if (version == 2) {
          return new StoredLabel(2, Math.max(1, bytes.getInt(at + SEGMENT_BYTES_AT)));
        }
      }
    }
    return new StoredLabel(1, 1);
  }

  /** Where the volume's last label is. All that follows it may be FF. */
  int lastAddress(Geometry blocks) {
    if (version == 1) {
      return blocks.blockStart(blocks.blockCount() - 1);
    }
    int last = 0;
    for (int at = 0, n = 0; n < MAX_SEGMENTS && blocks.sizeBytes() - at >= segmentBytes; n++) {
      last = at;
      at = blocks.blockEnd(blocks.blockAt(at + segmentBytes - 1));
    }
    return last;
  }
}
