package dev.norkit.ftl.model;

import static dev.norkit.ftl.model.Segment.CLEAR;
import static dev.norkit.ftl.model.Segment.LATCHED;

import dev.norkit.ftl.model.Segment.Field;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses the head and the holder of each logical segment, as {@code Survey} does. */
final class HandOverSurvey {
  /** A stamp is 1 + the logical number + this × the generation. */
  static final int GENERATION = 4;

  /** By logical number. */
  final @Nullable Segment[] holders;

  @Nullable Segment head;
  int lastRound;

  private final List<Segment> segments;
  private final Set<Rule> rules;

  /** The round of each segment, or 0 if its opening does not count. */
  private final int[] rounds;

  HandOverSurvey(List<Segment> segments, Set<Rule> rules) {
    this.segments = segments;
    this.rules = rules;
    this.holders = new Segment[segments.size() - 1];
    this.rounds = new int[segments.size()];
  }

  static int logicalOf(Segment segment) {
    return (segment.read(Field.STAMP) - 1) % GENERATION;
  }

  void read() {
    for (Segment segment : segments) {
      lastRound = Math.max(lastRound, segment.read(Field.EPOCH));
      rounds[segment.index()] = isCancelled(segment) ? 0 : segment.read(Field.EPOCH);
    }
    for (head = newest(); head != null && !hasCheckpoint(head); head = newest()) {
      rounds[head.index()] = 0;
    }
    for (Segment segment : segments) {
      if (segment.has(Field.STAMP)
          && isWhole(segment)
          && beats(segment, holders[logicalOf(segment)])) {
        holders[logicalOf(segment)] = segment;
      }
    }
    if (head != null) {
      holders[logicalOf(head)] = head;
    }
  }

  void settle(Segment chosen) {
    if (rules.contains(Rule.MOUNT_CONFIRMS)) {
      chosen.latch(Field.CONFIRMED);
    }
    for (Segment holder : holders) {
      boolean inDoubt = holder != null && holder != chosen && proof(holder) != LATCHED;
      if (inDoubt && rules.contains(Rule.MOUNT_COMPLETES)) {
        holder.latch(Field.COMPLETE);
      }
    }
    for (Segment segment : segments) {
      boolean known = segment.has(Field.LABEL) || segment.has(Field.STAMP);
      if (segment == chosen || !known || segment.rank(Field.SPOILED) == LATCHED) {
        continue;
      }
      if (segment.has(Field.OPENED)) {
        if (rounds[segment.index()] != 0 || (isSolid(segment) && !isCancelled(segment))) {
          segment.mark(Field.SUPERSEDED);
        } else if (rules.contains(Rule.CANCEL)) {
          segment.latch(Field.CANCELLED);
        }
      }
      if (segment.has(Field.TAKEN) && !isHolder(segment)) {
        segment.spoil();
      }
    }
  }

  /** The bits that a segment's records hold. */
  int contentsOf(Segment segment) {
    int log = rounds[segment.index()] == 0 ? 0 : segment.read(Field.LOG);
    return (segment.read(Field.SURVIVORS) | log) & ~World.MARK;
  }

  boolean isHolder(Segment segment) {
    return segment.has(Field.STAMP) && holders[logicalOf(segment)] == segment;
  }

  boolean isFree(Segment segment) {
    boolean labelled = segment.has(Field.LABEL) && segment.has(Field.READY);
    return (labelled || !rules.contains(Rule.LABEL_PROVES_ERASE))
        && !segment.has(Field.TAKEN)
        && !(segment.has(Field.OPENED) && rules.contains(Rule.OPENED_IS_NOT_FREE))
        && segment.rank(Field.SPOILED) == CLEAR;
  }

  boolean isReady(Segment holder) {
    return !holder.has(Field.OPENED)
        && !(isCancelled(holder) && rules.contains(Rule.CANCELLED_STAYS_SHUT))
        && holder != head
        && holder.has(Field.READY)
        && holder.rank(Field.SPOILED) == CLEAR;
  }

  private @Nullable Segment newest() {
    Segment best = null;
    for (Segment segment : segments) {
      if (segment.has(Field.STAMP)
          && segment.rank(Field.SPOILED) != LATCHED
          && rounds[segment.index()] > (best == null ? 0 : rounds[best.index()])) {
        best = segment;
      }
    }
    return best;
  }

  private boolean beats(Segment segment, @Nullable Segment rival) {
    if (rival == null) {
      return true;
    }
    boolean later = segment.read(Field.STAMP) >= rival.read(Field.STAMP);
    int order = Integer.compare(doubt(segment), doubt(rival));
    return order < 0 || (order == 0 && later);
  }

  private int doubt(Segment segment) {
    int spoiled = segment.rank(Field.SPOILED);
    if (spoiled == LATCHED) {
      return 3;
    }
    return segment.has(Field.LABEL) || !rules.contains(Rule.NO_LABEL_NO_TRUST) ? spoiled : 2;
  }

  private boolean isWhole(Segment segment) {
    return proof(segment) != CLEAR || !rules.contains(Rule.PROVEN_COPY);
  }

  private static int proof(Segment segment) {
    int confirmed = isCancelled(segment) ? CLEAR : segment.rank(Field.CONFIRMED);
    return Math.max(segment.rank(Field.COMPLETE), confirmed);
  }

  private boolean hasCheckpoint(Segment segment) {
    boolean trusted = doubt(segment) == 0 || !rules.contains(Rule.DOUBTED_NEEDS_PROOF);
    return isSolid(segment)
        ? trusted || segment.has(Field.CHECKPOINT)
        : segment.has(Field.CHECKPOINT) && segment.has(Field.COMMIT);
  }

  private static boolean isSolid(Segment segment) {
    return segment.rank(Field.CONFIRMED) != CLEAR;
  }

  private static boolean isCancelled(Segment segment) {
    return segment.rank(Field.CANCELLED) > segment.rank(Field.CONFIRMED);
  }
}
