package dev.norkit.wear.internal.layout;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.wear.internal.layout.FixedAddresses.Slot;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@code in-place} baseline. Each file has a fixed address. A change reads the blocks that it
 * touches into RAM, erases them and programs them again, so a power cut loses what they held.
 */
public final class InPlaceLayout implements Layout {
  @Override
  public String name() {
    return "in-place";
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
    return FixedAddresses.plan(flash.geometry(), files, 1, 0);
  }

  private static final class Mounted implements Storage {
    private final Flash flash;
    private final FixedAddresses map;
    private int largestBuffer;

    Mounted(Flash flash, FixedAddresses map) {
      this.flash = flash;
      this.map = map;
    }

    @Override
    public byte @Nullable [] read(String path) {
      Slot slot = map.find(path);
      return slot == null ? null : slot.read(flash, groupStart(slot));
    }

    @Override
    public void write(String path, byte[] data) {
      Slot slot = map.slot(path);
      rewrite(slot, 0, slot.encode(data));
    }

    @Override
    public void delete(String path) {
      Slot slot = map.find(path);
      if (slot != null) {
        rewrite(slot, 0, slot.encode(null));
      }
    }

    @Override
    public void overwrite(String path, int offset, byte[] data) {
      Slot slot = map.slot(path);
      if (offset <= slot.length(flash, groupStart(slot)) - data.length) {
        rewrite(slot, FixedAddresses.LENGTH_BYTES + offset, data);
      } else {
        Storage.super.overwrite(path, offset, data);
      }
    }

    @Override
    public long ramBytes() {
      return largestBuffer;
    }

    private int groupStart(Slot slot) {
      return map.groups().get(slot.group()).starts().get(0);
    }

    private void rewrite(Slot slot, int offset, byte[] bytes) {
      Geometry blocks = flash.geometry();
      int groupEnd = groupStart(slot) + map.groups().get(slot.group()).sizeBytes();
      int address = groupStart(slot) + slot.offset() + offset;
      for (int done = 0; done < bytes.length; ) {
        int block = blocks.blockAt(address + done);
        int start = blocks.blockStart(block);
        byte[] image = flash.read(start, Math.min(blocks.blockEnd(block), groupEnd) - start);
        int at = address + done - start;
        int length = Math.min(bytes.length - done, image.length - at);
        System.arraycopy(bytes, done, image, at, length);
        flash.erase(block);
        FixedAddresses.programSparsely(flash, start, image, 0, image.length);
        largestBuffer = Math.max(largestBuffer, image.length);
        done += length;
      }
    }
  }
}
