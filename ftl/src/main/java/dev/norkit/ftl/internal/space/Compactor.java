package dev.norkit.ftl.internal.space;

import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Head;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Scan;
import dev.norkit.ftl.internal.log.Segments;
import java.util.Arrays;

/**
 * Copies the live records of a victim to a free segment, a record at a step. They keep their
 * pointers and their checks, so the index does not change, and damage stays visible. Until it is
 * latched as complete, or opened as the head, the copy counts for nothing, and a cut only wastes
 * it.
 */
final class Compactor {
  private final Log log;
  private final Layout layout;
  private final Segments segments;
  private final Index index;
  private final Scan scan;
  private final RecordHeader header = new RecordHeader();

  /** Directory entries wait here until they fill a write unit. */
  private final byte[] entries;

  private int victim = Segments.NONE;
  private int target;
  private int at;
  private int entryCount;

  /** The pointer of a record that would need no directory entry of its own. */
  private long adjoining;

  private long copiedBytes;

  Compactor(Log log, Index index) {
    this.log = log;
    this.layout = log.layout();
    this.segments = log.segments();
    this.index = index;
    this.scan = log.newScan();
    this.entries = new byte[layout.align(layout.directoryEntryBytes)];
  }

  boolean isBusy() {
    return victim != Segments.NONE;
  }

  int victim() {
    return victim;
  }

  int target() {
    return target;
  }

  /** The bytes of records that have been copied since the mount. */
  long copiedBytes() {
    return copiedBytes;
  }

  /** The share of the victim that has not been looked at, from 0 to 1. */
  double remaining() {
    return 1 - (double) scan.offset() / layout.segmentBytes;
  }

  void begin(int from, int to) {
    victim = from;
    target = to;
    segments.phase[target] = Segments.FILLING;
    at = 0;
    entryCount = 0;
    adjoining = 0;
    Arrays.fill(entries, (byte) -1);
    scan.begin(victim);
  }

  /**
   * Copies a record, or ends the copy with its stamp. If the target fails or overflows, the copy is
   * given up.
   *
   * @return whether the copy is complete
   */
  boolean step() {
    try {
      if (at == 0) {
        segments.take(target);
        at = layout.headerBytes;
      } else if (scan.isDone()) {
        writeEntries();
        long generation = segments.nextGeneration(victim, log.journal().lastRound());
        segments.stamp(target, segments.logical[victim], generation, at, entryCount);
        return true;
      } else if (scan.step() && index.needs(scan.pointer(), header.set(log.reader().header))) {
        copy();
      }
    } catch (Failures.ProgramFailed e) {
      segments.blame(target);
      abandon();
    }
    return false;
  }

  private void copy() {
    int bytes = layout.recordBytes(header.bytes, header.length, header.more);
    boolean needsEntry = scan.pointer() != adjoining;
    if (at + bytes > layout.logLimit(entryCount + (needsEntry ? 1 : 0)) || !scan.reread()) {
      abandon();
      return;
    }
    if (needsEntry) {
      addEntry();
    }
    byte[] body = log.head().buffer;
    int length = log.reader().readBody(body);
    Head.write(log.medium(), layout, layout.start(target) + at, body, 0, length, header.more);
    at += bytes;
    adjoining = scan.pointer() + bytes;
    copiedBytes += bytes;
  }

  private void addEntry() {
    int used = entryCount * layout.directoryEntryBytes % entries.length;
    if (used == 0) {
      writeEntries();
    }
    log.directory()
        .encode(scan.pointer(), at, entries, entries.length - used - layout.directoryEntryBytes);
    entryCount++;
  }

  private void writeEntries() {
    if (entryCount > 0) {
      int address = layout.start(target) + layout.logLimit(entryCount);
      log.medium().program(address, entries, 0, entries.length);
      Arrays.fill(entries, (byte) -1);
    }
  }

  /** Makes a stamped copy take its victim's place, and says whether that worked. */
  boolean commit(byte phase) {
    if (phase == Segments.READY) {
      segments.latchOrRetire(target, layout.completeAt);
      if (segments.isRetired(target)) {
        abandon();
        return false;
      }
    }
    segments.install(target, phase);
    segments.release(victim);
    int old = victim;
    victim = Segments.NONE;
    segments.spoil(old);
    return true;
  }

  void abandon() {
    victim = Segments.NONE;
    segments.phase[target] = Segments.DIRTY;
    segments.ailing &= ~(1L << target);
    segments.spoil(target);
  }
}
