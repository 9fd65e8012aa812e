package dev.norkit.ftl.internal.v1;

import dev.norkit.ftl.Check;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The second step of mounting: reads the headers of the log's records, oldest first, into the
 * index.
 *
 * <p>Each record is held back until what follows it decides its fate. Another record proves it
 * whole. A verdict says whether it counts. At the end of a block, its commit word decides.
 */
final class Replay {
  /** A cut leaves at most two weak bits in a word that has no solid zero. */
  private static final int MAX_WEAK_BITS = 2;

  private static final int NONE = -1;

  final List<Check.Damage> damage = new ArrayList<>();
  final List<Integer> tornTails = new ArrayList<>();

  /** Blocks whose last batch was committed further on, but which do not firmly say so. */
  final List<Block> toCarry = new ArrayList<>();

  /** Blocks that must be emptied now, as their state rests on a half-set mark or another block. */
  final List<Block> condemned = new ArrayList<>();

  final Tail tail;

  private final Medium medium;
  private final Blocks blocks;
  private final Index index;
  private final RecordReader reader;
  private final Scanner scanner;

  /** The batch so far, five numbers a record, and the blocks that it has run off. */
  private final IntArrayList members = new IntArrayList();

  private final List<Block> spanned = new ArrayList<>();
  private final RecordHeader member = new RecordHeader();

  private final RecordHeader held = new RecordHeader();
  private boolean holding;
  private int verdict;
  private int gap;
  private int acceptedEnd;

  Replay(Medium medium, Blocks blocks, Index index, RecordReader reader, List<Survey.Used> log) {
    this.medium = medium;
    this.blocks = blocks;
    this.index = index;
    this.reader = reader;
    this.scanner = new Scanner(medium, reader, log.get(0).block());
    for (int i = 0; i + 1 < log.size(); i++) {
      Stamp next = log.get(i + 1).stamp();
      replay(log.get(i), next.sequence() == log.get(i).stamp().sequence() + 1 ? next : null);
    }
    tail = replay(log.get(log.size() - 1), null);
    index.finishReplay();
  }

  private Tail replay(Survey.Used used, @Nullable Stamp successor) {
    Block block = used.block();
    int lastEnd = scan(block);
    boolean empty = lastEnd == block.start + medium.layout.headerBytes;
    int zeros = empty ? Short.SIZE : commitZeros(lastEnd);
    boolean firm = zeros > MAX_WEAK_BITS;
    // A torn verdict may hide a doubtful record before it, whatever its own CRC reads as.
    boolean inDoubt =
        !firm
            && (scanner.record.kind() == RecordHeader.VERDICT
                || reader.read(block, scanner.record.address));
    int priorEnd = successor == null ? 0 : successor.priorEnd();
    if (priorEnd != 0) {
      takeVerdict(priorEnd);
    } else if (inDoubt && holding && used.seal().isBegun()) {
      takeVerdict(used.seal().accepts() ? held.end() : held.address);
    }
    if (priorEnd != 0 || used.spoiled() != Mark.CLEAR) {
      condemned.add(block);
    }
    boolean accepted = judgeEnd(block, zeros > 0 && gap == lastEnd);
    int writtenEnd = scanner.writtenEnd;
    boolean clean =
        firm && writtenEnd == lastEnd && Layout.slotAddress(block, used.lastSlot()) < writtenEnd;
    Tail end =
        new Tail(used, acceptedEnd, writtenEnd, clean, inDoubt, accepted, members.notEmpty());
    if (members.notEmpty() && used.carried() != Mark.FIRM) {
      spanned.add(block);
    }
    if (used.carried().isSet()) {
      commit();
    } else if (successor == null || !successor.continues()) {
      abandon();
    }
    return end;
  }

  /** Takes all records but the last, and returns where the last one ends. */
  private int scan(Block block) {
    scanner.restart(block);
    holding = false;
    verdict = NONE;
    gap = NONE;
    acceptedEnd = scanner.writtenEnd;
    int lastEnd = acceptedEnd;
    while (true) {
      boolean found = scanner.next();
      gap = gap == NONE ? scanner.gap : gap;
      if (!found) {
        return lastEnd;
      }
      RecordHeader record = scanner.record;
      lastEnd = record.end();
      if (scanner.repaired) {
        report(record.address, "a record's header has a flipped bit, which loses nothing,");
      }
      if (record.kind() != RecordHeader.VERDICT) {
        resolve(block, true);
        closeGap(true);
        held.copyFrom(record);
        holding = true;
      } else if (commitZeros(lastEnd) > 0) {
        takeVerdict(record.offset);
      }
    }
  }

  /** A later verdict overrides an earlier one, which may be from a mount that never finished. */
  private void takeVerdict(int end) {
    verdict = end;
    closeGap(gap < end);
  }

  /** Says whether the last record counts. */
  private boolean judgeEnd(Block block, boolean gapFollowsWholeRecord) {
    boolean committed = holding && commitZeros(held.end()) > 0;
    if (holding && !committed && verdict == NONE) {
      tornTails.add(held.address);
    }
    boolean counts = resolve(block, committed);
    if (gap != NONE) {
      if (gapFollowsWholeRecord && isMoreThanDebris(block)) {
        closeGap(true);
        acceptedEnd = scanner.writtenEnd;
      } else {
        tornTails.add(medium.firstWritten(gap, block.end));
      }
    }
    return counts;
  }

  /**
   * A cut in a header leaves a thrown-away word and part of that header, and recovery then leaves
   * more than a record's length blank. Anything in between was written after a whole header.
   */
  private boolean isMoreThanDebris(Block block) {
    int first = medium.firstWritten(gap, block.end);
    int from = Math.min(block.end, gap + 2 + RecordHeader.MAX_BYTES);
    int to = Math.min(block.end, gap + medium.layout.maxRecord);
    return first < to && medium.firstWritten(from, to) < to;
  }

  private void closeGap(boolean isDamage) {
    if (gap != NONE && isDamage) {
      report(gap, "a record's header fails its check, so its owner is unknown,");
    }
    gap = NONE;
  }

  private boolean resolve(Block block, boolean whole) {
    boolean counts = holding && (verdict == NONE ? whole : held.end() <= verdict);
    if (counts) {
      acceptedEnd = held.end();
      if (held.has(RecordHeader.MORE)) {
        members.addAll(held.kindAndFlags(), held.id, held.offset, held.length, held.address);
      } else {
        commit();
        index.apply(held, block);
      }
    }
    if (verdict != NONE) {
      abandon();
    }
    holding = false;
    verdict = NONE;
    return counts;
  }

  private void commit() {
    if (members.isEmpty()) {
      return;
    }
    for (int i = 0; i < members.size(); i += 5) {
      member.set(members.get(i), members.get(i + 1), members.get(i + 2), members.get(i + 3));
      member.address = members.get(i + 4);
      index.apply(member, blocks.at(member.address));
    }
    toCarry.addAll(spanned);
    abandon();
  }

  private void abandon() {
    members.clear();
    spanned.clear();
  }

  private int commitZeros(int recordEnd) {
    return Bytes.zeros(medium.readWord(recordEnd - 2));
  }

  private void report(int address, String problem) {
    damage.add(new Check.Damage(address, null, problem));
  }
}
