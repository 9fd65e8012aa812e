package dev.norkit.wear.internal.layout;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.wear.layout.FullException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The memory map that a firmware author would draw up for a known set of files. Each file has a
 * slot in a group, and each copy of a group has whole blocks to itself.
 *
 * <pre>
 * group: | header | slot | slot | ...        slot: | length, 4 bytes, FF if absent | data | FF |
 * </pre>
 *
 * <p>Where the blocks suffice, each file is a group. Otherwise small files share, and failing that
 * all do.
 */
final class FixedAddresses {
  static final int LENGTH_BYTES = 4;

  /** Shorter runs of FF are taken for data, and programmed. */
  private static final int MIN_GAP_BYTES = 8;

  /** A file's place, at an offset from the start of its group. */
  record Slot(String path, int group, int offset, int maxBytes) {
    int sizeBytes() {
      return LENGTH_BYTES + maxBytes;
    }

    /** The file's length, or -1 if it is absent or the length makes no sense. */
    int length(Flash flash, int groupStart) {
      int length = littleEndian(flash.read(groupStart + offset, LENGTH_BYTES)).getInt();
      return length < 0 || length > maxBytes ? -1 : length;
    }

    byte @Nullable [] read(Flash flash, int groupStart) {
      int length = length(flash, groupStart);
      return length < 0 ? null : flash.read(groupStart + offset + LENGTH_BYTES, length);
    }

    /** The slot's bytes for this content; null is no file. */
    byte[] encode(byte @Nullable [] data) {
      byte[] bytes = new byte[sizeBytes()];
      Arrays.fill(bytes, (byte) 0xFF);
      if (data != null) {
        if (data.length > maxBytes) {
          throw new FullException(
              "%s has room for %d bytes, not %d".formatted(path, maxBytes, data.length));
        }
        littleEndian(bytes).putInt(data.length).put(data);
      }
      return bytes;
    }
  }

  /** A group's size, and where each of its copies starts. */
  record Group(int sizeBytes, List<Integer> starts) {}

  private final Map<String, Slot> slots = new HashMap<>();
  private final List<Group> groups = new ArrayList<>();

  private FixedAddresses() {}

  /**
   * Places the files, given as paths with their largest sizes.
   *
   * @throws FullException if they do not fit
   */
  static FixedAddresses plan(
      Geometry blocks, Map<String, Integer> files, int copies, int headerBytes) {
    int largest = 0;
    for (int block = 0; block < blocks.blockCount(); block++) {
      largest = Math.max(largest, blocks.blockSize(block));
    }
    for (long shared : new long[] {0, largest - headerBytes, Long.MAX_VALUE}) {
      FixedAddresses map = new FixedAddresses();
      if (map.place(blocks, gather(files, shared), files, copies, headerBytes)) {
        return map;
      }
    }
    long bytes = headerBytes + files.values().stream().mapToLong(FixedAddresses::padded).sum();
    throw new FullException(
        "the files need %d bytes%s, and the blocks are %s"
            .formatted(bytes, copies > 1 ? " twice over, in separate blocks" : "", blocks));
  }

  /** Fills groups of up to so many bytes. A file of over half that size stays alone. */
  private static List<List<String>> gather(Map<String, Integer> files, long sharedBytes) {
    List<List<String>> gathered = new ArrayList<>();
    List<String> open = new ArrayList<>();
    long room = 0;
    for (Map.Entry<String, Integer> file : files.entrySet()) {
      long bytes = padded(file.getValue());
      if (bytes > sharedBytes / 2) {
        gathered.add(List.of(file.getKey()));
        continue;
      }
      if (bytes > room) {
        open = new ArrayList<>();
        gathered.add(open);
        room = sharedBytes;
      }
      open.add(file.getKey());
      room -= bytes;
    }
    return gathered;
  }

  private boolean place(
      Geometry blocks,
      List<List<String>> gathered,
      Map<String, Integer> files,
      int copies,
      int headerBytes) {
    int free = 0;
    for (List<String> paths : gathered) {
      long size = headerBytes;
      for (String path : paths) {
        int maxBytes = files.getOrDefault(path, 0);
        slots.put(path, new Slot(path, groups.size(), (int) size, maxBytes));
        size += padded(maxBytes);
      }
      List<Integer> starts = new ArrayList<>();
      while (starts.size() < copies) {
        if (free + size > blocks.sizeBytes()) {
          return false;
        }
        starts.add(free);
        free = blocks.blockEnd(blocks.blockAt((int) (free + size - 1)));
      }
      groups.add(new Group((int) size, starts));
    }
    return true;
  }

  /** A slot's size, rounded up so that no two slots share a word. */
  private static long padded(int maxBytes) {
    return (LENGTH_BYTES + maxBytes + 1L) & ~1L;
  }

  /** Null for a path that the firmware was not built for. */
  @Nullable Slot find(String path) {
    return slots.get(path);
  }

  Slot slot(String path) {
    Slot slot = slots.get(path);
    if (slot == null) {
      throw new FullException("no address is set aside for " + path);
    }
    return slot;
  }

  List<Group> groups() {
    return groups;
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Programs the part of {@code image} from {@code from} to {@code to} into erased flash, but for
   * its runs of FF. The part starts on a write unit, and its last unit is filled up with FF.
   */
  static void programSparsely(Flash flash, int address, byte[] image, int from, int to) {
    int minGap = Math.max(MIN_GAP_BYTES, 2 * flash.writeUnit());
    int start = from;
    int end = from;
    for (int at = from; at <= to; at++) {
      boolean gapEnds = at == to || image[at] != (byte) 0xFF;
      if (gapEnds && (at == to || at - end >= minGap)) {
        if (end > start) {
          programUnits(flash, address, image, start - start % flash.writeUnit(), end);
        }
        start = at;
      }
      end = gapEnds ? at + 1 : end;
    }
  }

  private static void programUnits(Flash flash, int address, byte[] image, int start, int end) {
    int length = wholeUnits(flash, end - start);
    if (start + length <= image.length) {
      flash.program(address + start, image, start, length);
    } else {
      byte[] padded = Arrays.copyOfRange(image, start, start + length);
      Arrays.fill(padded, image.length - start, length, (byte) 0xFF);
      flash.program(address + start, padded);
    }
  }

  /** A length rounded up to write units. */
  static int wholeUnits(Flash flash, int bytes) {
    return (bytes + flash.writeUnit() - 1) / flash.writeUnit() * flash.writeUnit();
  }
}
