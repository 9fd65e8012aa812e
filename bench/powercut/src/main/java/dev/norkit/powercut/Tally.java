package dev.norkit.powercut;

import dev.norkit.chip.model.Mistake;
import dev.norkit.powercut.Report.Place;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts cuts and failures, and keeps the failures that are best told. */
@SuppressWarnings("EnumOrdinal") // The counts never leave this class by position.
final class Tally {
  private static final int PLACES = Place.values().length;

  private final long[] byPlace = new long[PLACES];
  private final Kinds kinds = new Kinds();
  private final Spread steps = new Spread();
  private final Spread blocks = new Spread();
  private final Map<Mistake.Kind, Mistake> mistakes = new EnumMap<>(Mistake.Kind.class);
  private long cuts;
  private long failures;
  private long workNanos;
  private boolean endless;
  private @Nullable Violation first;

  /** One cut that failed before its place was counted. */
  static Tally of(Violation violation) {
    Tally tally = new Tally();
    tally.cuts++;
    tally.fail(violation);
    return tally;
  }

  void count(Crash<?> crash) {
    cuts++;
    byPlace[crash.place().ordinal()]++;
    if (crash.eraseSuspended()) {
      byPlace[Place.SUSPENDED_ERASE.ordinal()]++;
    }
    if (crash.nested()) {
      byPlace[Place.RECOVERY.ordinal()]++;
    }
  }

  void fail(Violation violation) {
    failures++;
    endless |= violation.endless();
    kinds.add(violation);
    keep(violation);
  }

  /** Keeps the first of each kind. */
  void note(Collection<Mistake> made) {
    made.forEach(mistake -> mistakes.putIfAbsent(mistake.kind(), mistake));
  }

  /** Ends the tally of one first cut and of all that followed it. */
  void close(int step, Crash<?> firstCut, long work) {
    steps.count(step, failures > 0);
    if (firstCut.point() != null) {
      blocks.count(firstCut.point().block(), failures > 0);
    }
    workNanos = work;
  }

  void add(Tally later) {
    for (int i = 0; i < PLACES; i++) {
      byPlace[i] += later.byPlace[i];
    }
    cuts += later.cuts;
    failures += later.failures;
    workNanos += later.workNanos;
    endless |= later.endless;
    kinds.add(later.kinds);
    steps.add(later.steps);
    blocks.add(later.blocks);
    note(later.mistakes.values());
    if (later.first != null) {
      keep(later.first);
    }
  }

  /** A story with fewer cuts is easier to follow, and one that ended the sweep has to be told. */
  private void keep(Violation later) {
    if (first == null || later.endless() || later.cuts() < first.cuts()) {
      first = later;
    }
  }

  /** Whether the sweep ends here. Endless loops are too dear to count. */
  boolean ends(boolean stopAtFailure) {
    return endless || (stopAtFailure && failures > 0);
  }

  long cuts() {
    return cuts;
  }

  long cuts(Place place) {
    return byPlace[place.ordinal()];
  }

  long failures() {
    return failures;
  }

  long workNanos() {
    return workNanos;
  }

  @Nullable Violation first() {
    return first;
  }

  Kinds kinds() {
    return kinds;
  }

  Spread steps() {
    return steps;
  }

  Spread blocks() {
    return blocks;
  }

  List<Mistake> mistakes() {
    return List.copyOf(mistakes.values());
  }
}
