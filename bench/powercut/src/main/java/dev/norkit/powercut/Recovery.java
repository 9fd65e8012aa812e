package dev.norkit.powercut;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What follows one cut: a mount, further boots, new writes, and boots again. */
final class Recovery<S, V> {
  private static final String UNSETTLED = "a later boot took back what an earlier one showed";
  private static final String WRONG = "a write after recovery left the wrong state";
  private static final String LOST = "a write after recovery did not stick";

  private final Settings<S, V> settings;
  private final Watchdog watchdog;
  private final Crash<V> crash;

  /** The steps after the mount. */
  private final List<Operation<S, V>> script = new ArrayList<>();

  /** The state after the mount, then after each step. */
  private final List<V> states = new ArrayList<>();

  private final int quietBoots;

  /**
   * Some faults show only if the recovering boot writes, and others only if a later one does. With
   * {@code writeAtOnce}, the boots that check the recovery happen on a copy.
   */
  Recovery(
      Settings<S, V> settings,
      Watchdog watchdog,
      Crash<V> crash,
      List<Operation<S, V>> writes,
      boolean writeAtOnce) {
    this.settings = settings;
    this.watchdog = watchdog;
    this.crash = crash;
    this.quietBoots = writeAtOnce ? 0 : settings.boots;
    for (int boot = 0; boot < quietBoots; boot++) {
      script.add(Operation.reboot());
    }
    script.addAll(writes);
  }

  /** Recovers uncut and checks every promise. Counting the possible cuts takes a little longer. */
  Census check(boolean countCuts, Tally tally) throws Violation {
    Device<S, V> device = powerOn();
    Cutter<V> cutter = new Cutter<>(device, script.size() + 1, null);
    if (countCuts) {
      cutter.attach();
    }
    device.mount();
    V state = device.expect(crash.old(), crash.next(), firstComplaint());
    states.add(state);
    cutter.endStep();
    if (quietBoots == 0) {
      expectOverBoots(device.branch(), state, UNSETTLED);
    }
    boolean unproven = false;
    for (int step = 0; step < script.size(); step++) {
      boolean writes = script.get(step).writes();
      if (unproven && writes) {
        // The next write could bury one that would not have stuck.
        expectOverBoots(device.branch(), state, LOST);
      }
      unproven |= writes;
      state = step(device, step, state);
      states.add(state);
      cutter.endStep();
    }
    device.chip().onCutPoint(null);
    expectOverBoots(device, state, LOST);
    tally.note(device.chip().mistakes());
    return cutter.census();
  }

  /** Repeats the checked recovery for its cuts. */
  void cut(Census survey, Selection selection, Consumer<Crash<V>> receiver) {
    Device<S, V> device = powerOn();
    Cutter<V> cutter =
        new Cutter<>(
            device,
            script.size() + 1,
            new Cutter.Order<>(survey, selection, crash.seed(), receiver));
    cutter.attach();
    try {
      // Until the mount has shown one state, a second cut may still leave the other.
      cutter.beginStep(crash.old(), crash.next());
      device.mount();
      device.observe();
      cutter.beginStep(states.get(0), states.get(0));
      cutter.endStep();
      for (int step = 0; step < script.size(); step++) {
        cutter.beginStep(states.get(step), states.get(step + 1));
        run(device, script.get(step));
        if (observesAfter(step)) {
          device.observe();
        }
        cutter.endStep();
      }
    } catch (Violation violation) {
      throw Cutter.notRepeatable(violation);
    }
  }

  private Device<S, V> powerOn() {
    Device<S, V> device =
        new Device<>(settings, watchdog, crash.wreck(), crash.seed(), crash.story());
    if (!crash.inErase()
        && Seeds.below(PowerCuts.RECOVERIES_PER_FULL_READING, crash.seed(), -2) != 0) {
      device.onlyGlance();
    }
    return device;
  }

  private String firstComplaint() {
    return crash.point() == null
        ? "what was acknowledged is not there after the cut"
        : "the state after the cut is neither old nor new";
  }

  /** Runs and checks a step of the script, and returns the state after it. */
  private V step(Device<S, V> device, int step, V before) throws Violation {
    Operation<S, V> operation = script.get(step);
    boolean done = run(device, operation);
    if (done && operation.hasNoModel()) {
      return device.observe();
    }
    V after = done ? device.predict(operation, before) : before;
    if (observesAfter(step)) {
      String ifRebootDiffers = step < quietBoots ? UNSETTLED : LOST;
      device.expect(
          after, !done ? Workload.HALF_REFUSED : operation.isReboot() ? ifRebootDiffers : WRONG);
    }
    return after;
  }

  /**
   * Reading a whole volume is dear, so one reading serves a modelled write and idle time after it.
   */
  private boolean observesAfter(int step) {
    return step + 1 == script.size()
        || !script.get(step + 1).isIdle()
        || script.get(step).model() == null;
  }

  private boolean run(Device<S, V> device, Operation<S, V> operation) throws Violation {
    return device.run("", operation, settings.afterRecovery == null);
  }

  private void expectOverBoots(Device<S, V> device, V state, String otherwise) throws Violation {
    for (int boot = 0; boot < settings.boots; boot++) {
      device.reboot();
      device.expect(state, otherwise);
    }
  }
}
