package dev.norkit.ftl.internal.v1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The end of the log, where records are appended and blocks are opened. */
final class Head {
  /** Where in {@link #buffer} the payload of the next record goes. */
  static final int PAYLOAD_AT = RecordHeader.MAX_BYTES;

  private static final int VERDICT_BYTES = RecordHeader.dataBytes(1, 0);

  final byte[] buffer;

  private final Medium medium;
  private final Layout layout;
  private final Blocks blocks;
  private final Index index;
  private final RecordHeader record = new RecordHeader();
  private final CRC32C crc = new CRC32C();
  private final byte[] stamp = new byte[Stamp.BYTES];

  /** Blocks that the batch in hand has run off, or that a committed one has and are not marked. */
  private final List<Block> toCarry = new ArrayList<>();

  private Supplier<Block> supply =
      () -> {
        throw new IllegalStateException();
      };
  private @Nullable Block block;
  private int position;
  private int limit;
  private long sequence;
  private boolean midBatch;

  /** Whether blocks opened now count only once {@link #confirm} is called. */
  private boolean provisional;

  /** The provisional blocks, oldest first. */
  private final List<Block> unconfirmed = new ArrayList<>();

  /** The tail as mounted, until something is written after it or the block is left. */
  private @Nullable Tail tail;

  private int slot;

  Head(Medium medium, Blocks blocks, Index index) {
    this.medium = medium;
    this.layout = medium.layout;
    this.blocks = blocks;
    this.index = index;
    this.buffer = new byte[PAYLOAD_AT + layout.maxRecord];
  }

  /** Says where to get an erased block when the present one is full. */
  void supplyFrom(Supplier<Block> supply) {
    this.supply = supply;
  }

  /**
   * Plans where to go on after a mount, and writes nothing yet. After a clean end only the next
   * word can be weak. Otherwise any word within a record's length can, so writing moves on to a
   * slot beyond them. The slot's word in the header is zeroed first: a cut may leave a weak word at
   * the slot that reads as blank, and no later boot must write over it.
   */
  void resumeAfter(Tail found, List<Block> uncarried) {
    Block last = found.used().block();
    toCarry.addAll(uncarried);
    tail = found;
    block = last;
    sequence = last.sequence;
    limit = last.end;
    position = found.writtenEnd();
    if (!found.clean()) {
      slot = found.used().lastSlot() + 1;
      while (Layout.slotAddress(last, slot) < position + layout.maxRecord) {
        slot++;
      }
      position = Layout.slotAddress(last, slot);
    }
    position += (found.clean() ? 2 : 0) + (needsVerdict(found) ? VERDICT_BYTES : 0);
    // A carried mark would vouch for the next batch, and a seal would judge the next record.
    boolean ended = found.used().carried() != Mark.CLEAR || found.used().seal().isBegun();
    if (ended || position > limit || slot > Layout.LAST_SLOT) {
      close();
    }
  }

  private static boolean needsVerdict(Tail found) {
    return !found.clean() || found.midBatch();
  }

  /** Writes what {@link #resumeAfter} planned, if the block is still open. */
  void resume() {
    Tail found = tail;
    Block last = block;
    if (found == null || last == null) {
      return;
    }
    medium.zeroWord(
        last, found.clean() ? found.writtenEnd() : last.start + layout.slotWordAt(slot));
    if (needsVerdict(found)) {
      record.set(RecordHeader.VERDICT, 0, found.acceptedEnd(), 0);
      program(last, position - VERDICT_BYTES, new byte[PAYLOAD_AT + VERDICT_BYTES]);
    }
    tail = null;
  }

  /** The open block. */
  @Nullable Block block() {
    return block;
  }

  long sequence() {
    return sequence;
  }

  /** The bytes left in the open block. */
  int room() {
    return limit - position;
  }

  void close() {
    blocks.mayHaveDead = true;
    block = null;
    position = limit;
  }

  /** Appends a record, whose payload is in {@link #buffer}, and returns its size. */
  int append(int kindAndFlags, int id, int offset, int length) {
    if (tail != null && room() >= RecordHeader.MIN_RECORD_BYTES) {
      resume();
    }
    record.set(kindAndFlags, id, offset, length);
    int size = record.recordBytes();
    Block target = block == null || size > room() ? open(supply.get()) : block;
    program(target, position, buffer);
    position += size;
    midBatch = record.has(RecordHeader.MORE);
    index.apply(record, target);
    return size;
  }

  private void program(Block target, int address, byte[] bytes) {
    int salt = RecordHeader.salt(target, address);
    int from = PAYLOAD_AT - record.headerBytes();
    int length = record.payloadBytes();
    int trailerAt = PAYLOAD_AT + Bytes.even(length);
    record.address = address;
    record.encode(bytes, from, salt, crc);
    crc.update(bytes, PAYLOAD_AT, length);
    bytes[PAYLOAD_AT + length] = (byte) 0xFF;
    Bytes.put32(bytes, trailerAt, (int) crc.getValue() ^ salt);
    Bytes.put16(bytes, trailerAt + 4, 0);
    try {
      medium.program(target, address, bytes, from, record.recordBytes());
    } catch (BlockFailure failure) {
      int checked = record.recordBytes() - 2;
      failure.landed =
          !record.has(RecordHeader.MORE)
              && record.kind() != RecordHeader.VERDICT
              && medium.readWord(address + checked) != 0xFFFF
              && Arrays.equals(
                  medium.flash.read(address, checked), 0, checked, bytes, from, from + checked);
      throw failure;
    }
  }

  /** Makes an erased block the open one. */
  Block open(Block next) {
    if (midBatch && block != null) {
      toCarry.add(block);
    }
    int priorEnd = tail != null && tail.inDoubt() ? tail.acceptedEnd() : 0;
    tail = null;
    next.sequence = ++sequence;
    blocks.set(next, Block.State.USED);
    blocks.mayHaveDead |= block == null || block.liveBytes == 0;
    block = next;
    position = next.start + layout.headerBytes;
    limit = next.end;

    new Stamp(sequence, priorEnd, midBatch, isUnconfirmed()).encode(stamp);
    medium.program(next, next.start + layout.stampAt, stamp, 0, stamp.length);
    unconfirmed.add(next);
    if (!provisional) {
      confirm();
    }
    return next;
  }

  /**
   * Blocks opened from now on do not count until {@link #confirm}. A cut gives them back whole,
   * instead of leaving debris in the reserve.
   */
  void beginProvisional() {
    provisional = true;
  }

  /** Whether a cut now would give the open block back. */
  boolean isUnconfirmed() {
    return !unconfirmed.isEmpty();
  }

  boolean isProvisional() {
    return provisional;
  }

  boolean isProvisional(Block used) {
    return unconfirmed.contains(used);
  }

  /** Confirms the newest block first, which vouches for the others until they have their marks. */
  void confirm() {
    while (isUnconfirmed()) {
      medium.mark(unconfirmed.remove(unconfirmed.size() - 1), layout.confirmedAt);
    }
    provisional = false;
  }

  /**
   * Marks the blocks that a committed batch ran off, so that their part of it still counts once the
   * block with its last record has been erased.
   */
  void carry() {
    for (int i = 0; i < toCarry.size(); i++) {
      Block earlier = toCarry.get(i);
      if (!earlier.failed) {
        medium.mark(earlier, layout.carriedAt);
      }
    }
    toCarry.clear();
  }
}
