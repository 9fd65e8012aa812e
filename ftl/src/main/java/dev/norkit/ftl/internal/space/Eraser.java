package dev.norkit.ftl.internal.space;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.Marks;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;

/** Turns dirty segments into free ones, one at a time, and retires those that fail. */
public final class Eraser {
  private final Log log;
  private final Flash flash;
  private final Layout layout;
  private final Segments segments;

  private int segment = Segments.NONE;
  private int nextBlock;
  private boolean failed;
  private long waitedNanos;

  public Eraser(Log log) {
    this.log = log;
    this.flash = log.medium().flash;
    this.layout = log.layout();
    this.segments = log.segments();
  }

  public boolean isBusy() {
    return segment != Segments.NONE;
  }

  long typicalNanos(int ofSegment) {
    return flash.typicalEraseNanos(layout.firstBlock(ofSegment), layout.blockCount(ofSegment));
  }

  /** About how long the erase under way still needs, if it runs only while it is waited for. */
  long remainingNanos() {
    long typical = typicalNanos(segment);
    return Math.max(typical / 16, typical - waitedNanos);
  }

  public void start(int dirty) {
    int first = layout.firstBlock(dirty);
    log.medium().awaitErases(first, layout.blockCount(dirty));
    // A cut erase can leave the header as it was, over cells that can no longer be trusted.
    byte[] header = log.head().buffer;
    log.medium().read(layout.start(dirty), header, 0, Label.FIXED_BYTES);
    if (Label.seemsToStart(header)) {
      segments.spoil(dirty);
    } else if (log.head().segment() != Segments.NONE && Marks.isBlank(header, 0, Integer.BYTES)) {
      // A weak label may read blank now and whole later, and must not pass for that of a free
      // segment. The spoiled latch is left alone: if it is weak too, it comes back with the label.
      segments.markIfPossible(dirty, layout.takenAt);
    }
    segment = dirty;
    nextBlock = first;
    failed = false;
    waitedNanos = 0;
    segments.eraseCount[dirty]++;
    flash.startErase(first, layout.blockCount(dirty));
  }

  /** Lets the erase run for some time at most, and labels the segment if it has finished. */
  public void work(long budgetNanos) {
    long start = flash.nanos();
    int end = layout.firstBlock(segment) + layout.blockCount(segment);
    for (; nextBlock < end; nextBlock++) {
      try {
        if (!flash.awaitErase(nextBlock, Math.max(0, budgetNanos - (flash.nanos() - start)))) {
          waitedNanos += flash.nanos() - start;
          return;
        }
      } catch (FlashException.Failed | FlashException.TimedOut e) {
        failed = true;
      }
    }
    int erased = segment;
    segment = Segments.NONE;
    try {
      if (!failed && !segments.isRetired(erased)) {
        segments.label(erased, log.head().buffer);
      }
    } catch (Failures.ProgramFailed e) {
      failed = true;
    }
    if (failed) {
      segments.retire(erased);
    }
  }

  public void finish() {
    if (isBusy()) {
      work(Long.MAX_VALUE);
    }
  }

  /** Erases a segment now, and says whether it has become free. */
  public boolean erase(int dirty) {
    finish();
    if (segments.phase[dirty] != Segments.FREE) {
      start(dirty);
      finish();
    }
    return segments.phase[dirty] == Segments.FREE;
  }

  /** A free segment, which is erased now if there is none, or else {@link Segments#NONE}. */
  int takeFree(boolean mostWorn) {
    while (true) {
      int free = segments.spareByWear(Segments.FREE, mostWorn);
      int dirty = isBusy() ? segment : segments.spareByWear(Segments.DIRTY, mostWorn);
      if (free != Segments.NONE || dirty == Segments.NONE) {
        return free;
      }
      if (!isBusy()) {
        start(dirty);
      }
      finish();
    }
  }
}
