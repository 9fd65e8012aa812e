package dev.norkit.fs.guarantees;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Where each structure lies in the dump of a volume with even blocks, as docs/format.md has it. */
final class Anatomy {
  enum Structure {
    LABEL,
    STAMP,
    EPOCH,
    SEGMENT_MARK,
    SLOT,
    RECORD_MARK,
    RECORD_HEADER,
    PAYLOAD,
    NODE,
    STATE,
    CHECKPOINT,
    DIRECTORY
  }

  record Place(int address, int length) {}

  private final Map<Structure, List<Place>> places = new EnumMap<>(Structure.class);
  private final ByteBuffer dump;
  private int unit;

  Anatomy(byte[] image, int blockBytes) {
    dump = ByteBuffer.wrap(image).order(ByteOrder.LITTLE_ENDIAN);
    for (int start = 0; start < image.length; start += blockBytes) {
      if (Arrays.equals(image, start, start + 4, Rigs.ascii("NORK"), 0, 4)) {
        readSegment(start);
      }
    }
  }

  List<Place> of(Structure structure) {
    return places.getOrDefault(structure, List.of());
  }

  private void readSegment(int start) {
    unit = 1 << dump.get(start + 7);
    int size = dump.getInt(start + 24);
    int scale = Integer.highestOneBit(size);
    int slots = Math.max(2, Math.max(scale / 4096, Math.min(32, scale / (64 * unit))));
    dump.position(start);
    take(Structure.LABEL, 1, 26 + 6 * dump.getShort(start + 20));
    int latch = unit == 2 ? 5 : 3;
    take(Structure.SEGMENT_MARK, 1 + 2 * latch, unit);
    int stamp = dump.position();
    take(Structure.STAMP, 1, 16);
    take(Structure.SEGMENT_MARK, 2, unit);
    take(Structure.EPOCH, 1, 8);
    take(Structure.SEGMENT_MARK, 2 + 2 * latch, unit);
    take(Structure.SLOT, slots - 1, unit);
    if (dump.get(stamp) != -1) {
      int entries = dump.getInt(stamp + 9) & 0xFFFFFF;
      int limit = start + size - align(8 * entries);
      while (dump.position() + 2 * unit < limit) {
        readRecord(limit);
      }
      for (int i = 1; i <= entries; i++) {
        add(Structure.DIRECTORY, start + size - 8 * i, 8);
      }
    }
  }

  /** Reads a record, or passes a unit at which none starts. */
  private void readRecord(int limit) {
    int begin = dump.position();
    int header = begin + unit;
    int tag = dump.position(header).get() & 0xFF;
    int type = tag & 7;
    if (dump.get(begin) != 0 || type == 0 || type == 7) {
      dump.position(header);
      return;
    }
    varintIf(type <= 2 || type == 6);
    varintIf((tag & 0x30) != 0);
    int length = (int) varintIf(true);
    varintIf((tag & 0x40) != 0);
    varintIf((tag & 0x80) != 0);
    int payload = dump.position() + 2;
    int end = header + align(payload - header + length + 4);
    if (length < 0 || length > 1024 || end > limit) {
      dump.position(header);
      return;
    }
    add(Structure.RECORD_MARK, begin, unit);
    add(Structure.RECORD_HEADER, header, payload - header);
    add(payloadOf(type), payload, length + 4);
    dump.position(end);
    take(Structure.RECORD_MARK, (tag & 8) == 0 ? 1 : 0, unit);
  }

  private static Structure payloadOf(int type) {
    return switch (type) {
      case 3 -> Structure.NODE;
      case 4 -> Structure.STATE;
      case 5 -> Structure.CHECKPOINT;
      default -> Structure.PAYLOAD;
    };
  }

  private long varintIf(boolean present) {
    long value = 0;
    for (int shift = 0, next = present ? -1 : 0; next < 0 && dump.hasRemaining(); shift += 7) {
      next = dump.get();
      value |= (next & 0x7FL) << shift;
    }
    return value;
  }

  private void take(Structure structure, int count, int length) {
    for (int i = 0; i < count; i++) {
      add(structure, dump.position(), length);
      dump.position(dump.position() + align(length));
    }
  }

  private void add(Structure structure, int address, int length) {
    places.computeIfAbsent(structure, none -> new ArrayList<>()).add(new Place(address, length));
  }

  private int align(int bytes) {
    return (bytes + unit - 1) / unit * unit;
  }
}
