package dev.norkit.powercut;

import java.util.ArrayList;
import java.util.List;

/** Tries one first cut, with all the nested cuts or the boot loop that the route puts after it. */
final class Examiner<S, V> {
  private final Settings<S, V> settings;
  private final Watchdog watchdog;
  private final Route route;
  private final boolean stopAtFailure;
  private final List<Operation<S, V>> writes;
  private final Tally tally = new Tally();

  Examiner(
      Settings<S, V> settings,
      Watchdog watchdog,
      Route route,
      boolean stopAtFailure,
      List<Operation<S, V>> writes) {
    this.settings = settings;
    this.watchdog = watchdog;
    this.route = route;
    this.stopAtFailure = stopAtFailure;
    this.writes = writes;
  }

  /** Examines a cut that was the given number of cuts into its step. */
  Tally examine(Crash<V> crash, int step, long cutsIntoStep) {
    long work = watchdog.meter().nanos();
    if (route.loops() > 0) {
      loop(crash, cutsIntoStep);
    } else {
      nest(crash, 0);
    }
    tally.close(step, crash, watchdog.meter().nanos() - work);
    return tally;
  }

  private void nest(Crash<V> crash, int level) {
    if (tally.ends(stopAtFailure) || watchdog.abandoned()) {
      return;
    }
    tally.count(crash);
    boolean writeAtOnce = Seeds.below(2, crash.seed(), -1) == 0;
    Recovery<S, V> recovery = new Recovery<>(settings, watchdog, crash, writes, writeAtOnce);
    boolean deeper = level < route.depth();
    try {
      Census census = recovery.check(deeper, tally);
      if (deeper) {
        Selection selection = route.chooser().choose(level + 1, census, ~crash.seed());
        recovery.cut(census, selection, nested -> nest(nested, level + 1));
      }
    } catch (Violation violation) {
      tally.fail(violation);
    }
  }

  private void loop(Crash<V> first, long cutsIntoStep) {
    Token token = first.token().looping(route.loops());
    Story opening = first.retold(first.past(), token).story();
    tally.count(first);
    Crash<V> crash = first.retold(first.past(), token);
    try {
      for (int boot = 1; !watchdog.abandoned(); boot++) {
        Recovery<S, V> recovery = new Recovery<>(settings, watchdog, crash, writes, true);
        Census census = recovery.check(true, tally);
        if (boot > route.loops()) {
          return;
        }
        List<Crash<V>> next = new ArrayList<>();
        recovery.cut(census, Selection.only(cutsIntoStep % census.total()), next::add);
        String account = "boot " + boot + " of a loop, in which each boot is cut at the same point";
        crash = next.get(0).retold(opening.then(() -> account), token);
        tally.count(crash);
      }
    } catch (Violation violation) {
      tally.fail(violation);
    }
  }
}
