package dev.norkit.powercut;

import dev.norkit.powercut.Report.Place;
import org.jspecify.annotations.Nullable;

/** Counts cuts and failures, and keeps the failure that is best told. */
@SuppressWarnings("EnumOrdinal") // The counts never leave this class by position.
final class Tally {
  private static final int PLACES = Place.values().length;

  private final long[] byPlace = new long[PLACES];
  private long cuts;
  private long failures;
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
    keep(violation);
  }

  void add(Tally later) {
    for (int i = 0; i < PLACES; i++) {
      byPlace[i] += later.byPlace[i];
    }
    cuts += later.cuts;
    failures += later.failures;
    endless |= later.endless;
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

  @Nullable Violation first() {
    return first;
  }
}
