package dev.norkit.ftl.internal.space;

import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;

/** Chooses segments: to compact, to move for the sake of even wear, and to open next. */
final class Victims {
  /** The least lead in erases at which static data moves. */
  private static final int LEAST_LEAD = 8;

  /**
   * The lead grows with the square root of age. That balances the erases spent on moving data
   * against those that stay unused at the end of life.
   */
  private static final double LEAD_PER_ROOT = 0.7;

  /** A second spare is kept, against a failing erase, while the rest is less full than this. */
  private static final double ROOMY = 0.6;

  private final Log log;
  private final Segments segments;
  private final Capacity capacity;
  private final Census census;

  /** What was live in the emptiest segment at the last census. */
  int expectedLive;

  /** The spares that are not for new heads. It is more than one only while the volume shrinks. */
  int leastSpares = 1;

  /** A bit for a segment that must not be compacted or opened, as a shrink is draining it. */
  long kept;

  Victims(Log log, Capacity capacity, Census census) {
    this.log = log;
    this.segments = log.segments();
    this.capacity = capacity;
    this.census = census;
  }

  int sparesWanted() {
    int sound = segments.soundCount();
    long charged = log.journal().chargedBytes;
    boolean roomy = sound >= 4 && (double) charged < ROOMY * (double) capacity.bytes(sound - 1);
    // An erase that runs early leaves room in the head to drain a segment, should it fail.
    boolean cheap = expectedLive < capacity.usableBytes() / 32;
    return Math.max(leastSpares, roomy && (worksLate() || cheap) ? 2 : 1);
  }

  /** Whether collection is likely to wait until a write needs it. */
  boolean worksLate() {
    return !log.medium().flash.suspendsErase() || log.state().caution > 0;
  }

  int garbage(int segment) {
    return segment == Segments.NONE ? 0 : capacity.usableBytes() - census.live(segment);
  }

  /** The segment in use with the most garbage, leaving out those in a mask. */
  int emptiest(long excluded) {
    int best = Segments.NONE;
    for (int segment = 0; segment < segments.count(); segment++) {
      if (segments.inUse(segment)
          && (((excluded | kept) >> segment) & 1) == 0
          && (best == Segments.NONE || census.live(segment) < census.live(best))) {
        best = segment;
      }
    }
    return best;
  }

  /**
   * The closed segment to compact next. Of those with about the most garbage the less worn goes
   * first, so that it comes round more often.
   */
  int next() {
    int best = emptiest(~inPhase(Segments.CLOSED));
    double bestScore = Double.MAX_VALUE;
    int leastGarbage = garbage(best) - garbage(best) / 16;
    for (int segment = 0; segment < segments.count(); segment++) {
      if (segments.phase[segment] == Segments.CLOSED && garbage(segment) >= leastGarbage) {
        double score = census.live(segment) + segments.eraseCount[segment] * bytesPerErase();
        best = score < bestScore ? segment : best;
        bestScore = Math.min(score, bestScore);
      }
    }
    return best;
  }

  /** A lead of a whole threshold outweighs a sixteenth of a segment. */
  private double bytesPerErase() {
    return capacity.usableBytes() / 16.0 / threshold(segments.eraseCount[log.head().segment()]);
  }

  private static double threshold(int erases) {
    return Math.max(LEAST_LEAD, LEAD_PER_ROOT * Math.sqrt(erases));
  }

  /** A bit for each segment in some phase. */
  long inPhase(byte phase) {
    long mask = 0;
    for (int segment = 0; segment < segments.count(); segment++) {
      mask |= segments.phase[segment] == phase ? 1L << segment : 0;
    }
    return mask;
  }

  /** A bit for each segment in use that holds nothing live. */
  long empties() {
    long mask = 0;
    for (int segment = 0; segment < segments.count(); segment++) {
      mask |= segments.inUse(segment) && census.live(segment) == 0 ? 1L << segment : 0;
    }
    return mask;
  }

  /** A segment other than the head in which something failed or needed repair. */
  int ailing() {
    long mask = segments.ailing & (inPhase(Segments.READY) | inPhase(Segments.CLOSED));
    return mask == 0 ? Segments.NONE : Long.numberOfTrailingZeros(mask);
  }

  /**
   * The least worn segment whose data has stayed put for a whole turn of the log, if a spare leads
   * it by some multiple of the threshold.
   */
  int lagging(int multiple) {
    int worn = 0;
    int best = Segments.NONE;
    for (int segment = 0; segment < segments.count(); segment++) {
      int age = log.journal().lastRound() - segments.round[segment];
      if (segments.isSpare(segment)) {
        worn = Math.max(worn, segments.eraseCount[segment]);
      } else if (segments.inUse(segment)
          && segments.phase[segment] != Segments.HEAD
          && age > segments.count()
          && (best == Segments.NONE || segments.eraseCount[segment] < segments.eraseCount[best])) {
        best = segment;
      }
    }
    double lead = multiple * threshold(worn);
    return best != Segments.NONE && worn - segments.eraseCount[best] > lead ? best : Segments.NONE;
  }

  /** The ready segment with the most room, if it has at least so much. */
  int ready(int leastRoom, int except) {
    int best = Segments.NONE;
    int most = leastRoom - 1;
    for (int segment = 0; segment < segments.usableCount; segment++) {
      if (segments.phase[segment] == Segments.READY
          && segment != except
          && (((segments.ailing | kept) >> segment) & 1) == 0
          && log.head().roomIn(segment) > most) {
        best = segment;
        most = log.head().roomIn(segment);
      }
    }
    return best;
  }
}
