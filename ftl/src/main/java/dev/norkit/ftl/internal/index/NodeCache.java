package dev.norkit.ftl.internal.index;

import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.log.RecordReader;
import java.util.Arrays;

/** Nodes that have been read and checked. It takes whatever is left of the RAM budget. */
public final class NodeCache {
  private static final int WAYS = 4;
  private static final int MAX_SLOTS = 4096;
  private static final int SLOT_STATE_BYTES = 8 + 2 + 4;

  /** The payloads, one to a slot. */
  final byte[] bytes;

  private final RecordReader reader;
  private final int slotBytes;
  private final long[] pointers;
  private final char[] lengths;
  private final int[] lastUsed;
  private int clock;

  public NodeCache(RecordReader reader, Layout layout, int budgetBytes) {
    this.reader = reader;
    this.slotBytes = layout.nodeBytes + RecordHeader.CRC_BYTES;
    int slots = Math.max(1, Math.min(MAX_SLOTS, budgetBytes / (slotBytes + SLOT_STATE_BYTES)));
    slots -= slots > WAYS ? slots % WAYS : 0;
    bytes = new byte[slots * slotBytes];
    pointers = new long[slots];
    lengths = new char[slots];
    lastUsed = new int[slots];
  }

  public int ramBytes() {
    return bytes.length + pointers.length * SLOT_STATE_BYTES;
  }

  /** The slot that now holds a node, or -1 if the node cannot be read. Others may have left. */
  int load(long pointer) {
    int ways = Math.min(WAYS, pointers.length);
    int hash = (int) ((pointer * 0x9E3779B97F4A7C15L) >>> 40);
    int first = hash % (pointers.length / ways) * ways;
    int oldest = first;
    for (int slot = first; slot < first + ways; slot++) {
      if (pointers[slot] == pointer && pointer != 0) {
        lastUsed[slot] = ++clock;
        return slot;
      }
      oldest = lastUsed[slot] - lastUsed[oldest] < 0 ? slot : oldest;
    }
    pointers[oldest] = 0;
    boolean found =
        reader.seek(pointer)
            && reader.header.type == RecordHeader.NODE
            && reader.header.length <= slotBytes - RecordHeader.CRC_BYTES;
    int length = found ? reader.readGuarded(bytes, start(oldest)) : -1;
    if (length < 2) {
      return -1;
    }
    pointers[oldest] = pointer;
    lengths[oldest] = (char) length;
    lastUsed[oldest] = ++clock;
    return oldest;
  }

  boolean holds(int slot, long pointer) {
    return pointers[slot] == pointer;
  }

  int start(int slot) {
    return slot * slotBytes;
  }

  int length(int slot) {
    return lengths[slot];
  }

  /** Where the node that could not be read is, or -1. */
  int failedAddress() {
    return reader.address();
  }

  public void clear() {
    Arrays.fill(pointers, 0);
  }
}
