package dev.norkit.ftl.internal.space;

import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.Marks;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;
import java.util.Arrays;

/** Collection of a whole volume in one go, for wiping and resizing. */
public final class Sweeper {
  private final Log log;
  private final Layout layout;
  private final Segments segments;
  private final Collector collector;
  private final Allocator allocator;

  public Sweeper(Log log, Collector collector) {
    this.log = log;
    this.layout = log.layout();
    this.segments = log.segments();
    this.collector = collector;
    this.allocator = collector.allocator;
  }

  /** Leaves no dead byte on the flash, and says whether that holds for retired segments too. */
  public boolean removeAllGarbage() {
    boolean complete = true;
    try {
      compactAll();
    } catch (Failures.NoRoom e) {
      complete = false; // Segments have failed. What can be erased still is.
    }
    for (int segment = 0; segment < segments.count(); segment++) {
      if (segments.phase[segment] == Segments.DIRTY && !collector.eraser.erase(segment)) {
        complete &= zero(segment);
      }
    }
    return complete;
  }

  private void compactAll() {
    allocator.finishCopy();
    regainSpare();
    rewriteAll(Segments.NONE);
    allocator.emptyTable();
    allocator.finishCopy();
    collector.census.count();
    allocator.release(collector.victims.empties() & ~collector.victims.inPhase(Segments.HEAD));
    long logicals = log.state().logicals;
    for (int logical = 0; logical < Layout.MAX_SEGMENTS; logical++) {
      if (((logicals >> logical) & 1) != 0) {
        regainSpare();
        move(logical);
      }
    }
  }

  /** If the only spare fails, drains a segment into the head to get another. */
  private void regainSpare() {
    for (int tries = 0; collector.eraser.takeFree(false) == Segments.NONE; tries++) {
      if (tries == segments.count() || Long.bitCount(log.state().logicals) < 2) {
        throw new Failures.NoRoom();
      }
      drainOne();
    }
  }

  private void rewriteAll(int draining) {
    collector.joiner.draining = draining;
    for (collector.joiner.restart(); !collector.joiner.isAtEnd(); ) {
      collector.joinStep(true);
    }
    collector.joiner.draining = Segments.NONE;
    collector.joiner.restart();
  }

  /** Compacts a logical segment into another physical one. */
  private void move(int logical) {
    int victim = segments.holderOf(logical);
    for (int tries = 0; victim != Segments.NONE && segments.holderOf(logical) == victim; tries++) {
      if (tries > 2 * segments.count()) {
        throw new Failures.NoRoom();
      }
      int target = allocator.takeFree(false);
      if (segments.phase[victim] != Segments.HEAD) {
        collector.compactor.begin(victim, target);
        allocator.finishCopy();
      } else if (!allocator.openCopy(victim, target)) {
        // It is too full to take a checkpoint, so some other segment becomes the head.
        allocator.makeRoom(log.head().room() + 1);
      }
    }
    collector.census.forget();
  }

  /** Overwrites a segment that will not erase, and says whether no data is left in it. */
  private boolean zero(int segment) {
    byte[] bytes = log.head().buffer;
    int step = Math.max(layout.unit, 64);
    boolean complete = true;
    for (int at = layout.headerBytes; at < layout.segmentBytes; at += step) {
      int address = layout.start(segment) + at;
      int length = Math.min(step, layout.segmentBytes - at);
      log.medium().read(address, bytes, 0, length);
      if (!isEmpty(bytes, length)) {
        Arrays.fill(bytes, 0, length, (byte) 0);
        try {
          log.medium().program(address, bytes, 0, length);
        } catch (Failures.ProgramFailed e) {
          complete = false;
        }
      }
    }
    return complete;
  }

  private static boolean isEmpty(byte[] bytes, int length) {
    int any = 0;
    for (int i = 0; i < length; i++) {
      any |= bytes[i];
    }
    return any == 0 || Marks.isBlank(bytes, 0, length);
  }

  /** Empties all segments from some number on, and leaves a spare among the others. */
  public void vacateFrom(int count) {
    allocator.finishCopy();
    collector.eraser.finish();
    int sound = count - Long.bitCount(log.state().retired & (-1L >>> -count));
    // Or new heads would take the spares that draining gains.
    collector.victims.leastSpares = segments.soundCount() - sound + 1;
    for (int tries = 0; Long.bitCount(log.state().logicals) >= sound; tries++) {
      if (tries > 8 * segments.count()) {
        throw new Failures.NoRoom();
      }
      drainOne();
    }
    collector.victims.leastSpares = 1;
    segments.usableCount = count;
    for (int segment = count; segment < segments.count(); segment++) {
      if (segments.inUse(segment)) {
        move(segments.logical[segment]);
      }
    }
  }

  private void drainOne() {
    collector.census.count();
    long head = collector.victims.inPhase(Segments.HEAD);
    long empties = collector.victims.empties() & ~head;
    if (empties != 0) {
      allocator.release(empties);
    } else {
      int victim = collector.victims.emptiest(head);
      collector.victims.kept = 1L << victim;
      try {
        rewriteAll(segments.logical[victim]);
      } finally {
        collector.victims.kept = 0;
      }
      collector.census.count();
      allocator.release(collector.victims.empties() & ~collector.victims.inPhase(Segments.HEAD));
    }
  }

  /** Opens a head in a segment that has just been erased, and so has the newest label. */
  public void reopen() {
    allocator.finishCopy();
    collector.eraser.finish();
    for (int segment = 0; segment < segments.count(); segment++) {
      segments.distrustBlank(segment);
    }
    log.head().tear();
    allocator.makeRoom(0);
  }
}
