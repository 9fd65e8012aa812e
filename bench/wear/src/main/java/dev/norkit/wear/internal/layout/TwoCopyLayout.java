package dev.norkit.wear.internal.layout;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.wear.internal.layout.FixedAddresses.Group;
import dev.norkit.wear.internal.layout.FixedAddresses.Slot;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The {@code two-copy} baseline. Files have two fixed places, A and B. A change erases the older
 * copy and writes the new content there, and mount takes the newest copy whose CRC is right.
 *
 * <pre>
 * copy: | CRC-32 of the rest | sequence number | files |
 * </pre>
 *
 * <p>This survives torn words and erases. It does not survive weak bits: a copy that was cut in its
 * last word can pass its CRC at one boot and fail it at the next.
 */
public final class TwoCopyLayout implements Layout {
  private static final int SEQUENCE = 4;
  private static final int HEADER_BYTES = 8;

  @Override
  public String name() {
    return "two-copy";
  }

  @Override
  public int minBlocks() {
    return 2;
  }

  @Override
  public boolean levelsWear() {
    return false;
  }

  @Override
  public void format(Flash flash, Map<String, Integer> files) {
    plan(flash, files);
  }

  @Override
  public Storage mount(Flash flash, Map<String, Integer> files) {
    return new Mounted(flash, plan(flash, files));
  }

  private static FixedAddresses plan(Flash flash, Map<String, Integer> files) {
    return FixedAddresses.plan(flash.geometry(), files, 2, HEADER_BYTES);
  }

  private static int crc(byte[] image) {
    CRC32 crc = new CRC32();
    crc.update(image, SEQUENCE, image.length - SEQUENCE);
    return (int) crc.getValue();
  }

  private static final class Mounted implements Storage {
    private static final int NO_COPY = -1;

    private final Flash flash;
    private final FixedAddresses map;

    /** Where each group's current copy starts. */
    private final int[] current;

    private int largestBuffer;

    Mounted(Flash flash, FixedAddresses map) {
      this.flash = flash;
      this.map = map;
      this.current = map.groups().stream().mapToInt(this::newestSoundCopy).toArray();
    }

    private int newestSoundCopy(Group group) {
      int a = group.starts().get(0);
      int b = group.starts().get(1);
      for (int start : sequenceAt(a) > sequenceAt(b) ? List.of(a, b) : List.of(b, a)) {
        if (sequenceAt(start) > 0 && isSound(start, group.sizeBytes())) {
          return start;
        }
      }
      return NO_COPY;
    }

    private boolean isSound(int start, int sizeBytes) {
      try {
        byte[] image = flash.read(start, sizeBytes);
        return FixedAddresses.littleEndian(image).getInt() == crc(image);
      } catch (FlashException.Unreadable e) {
        return false;
      }
    }

    private int sequenceAt(int start) {
      try {
        return FixedAddresses.littleEndian(flash.read(start + SEQUENCE, Integer.BYTES)).getInt();
      } catch (FlashException.Unreadable e) {
        return NO_COPY;
      }
    }

    @Override
    public byte @Nullable [] read(String path) {
      Slot slot = map.find(path);
      return slot == null || current[slot.group()] == NO_COPY
          ? null
          : slot.read(flash, current[slot.group()]);
    }

    @Override
    public void write(String path, byte[] data) {
      store(map.slot(path), data);
    }

    @Override
    public void delete(String path) {
      Slot slot = map.find(path);
      if (slot != null) {
        store(slot, null);
      }
    }

    @Override
    public long ramBytes() {
      return largestBuffer;
    }

    private void store(Slot slot, byte @Nullable [] data) {
      Group group = map.groups().get(slot.group());
      int from = current[slot.group()];
      int to = group.starts().get(from == group.starts().get(0) ? 1 : 0);
      byte[] image = new byte[group.sizeBytes()];
      ByteBuffer fields = FixedAddresses.littleEndian(image);
      if (from == NO_COPY) {
        Arrays.fill(image, HEADER_BYTES, image.length, (byte) 0xFF);
      } else {
        flash.read(from, image, 0, image.length);
      }
      fields.put(slot.offset(), slot.encode(data));
      fields.putInt(SEQUENCE, fields.getInt(SEQUENCE) + 1);
      fields.putInt(0, crc(image));

      Geometry blocks = flash.geometry();
      for (int block = blocks.blockAt(to);
          block <= blocks.blockAt(to + image.length - 1);
          block++) {
        flash.erase(block);
      }
      int head = Math.min(FixedAddresses.wholeUnits(flash, HEADER_BYTES), image.length);
      FixedAddresses.programSparsely(flash, to, image, head, image.length);
      FixedAddresses.programSparsely(flash, to, image, 0, head);
      current[slot.group()] = to;
      largestBuffer = Math.max(largestBuffer, image.length);
    }
  }
}
