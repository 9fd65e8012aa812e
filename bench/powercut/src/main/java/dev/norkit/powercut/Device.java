package dev.norkit.powercut;

import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Outcome;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One chip with the code under test on it. Whatever that code does wrong becomes a violation. */
final class Device<S, V> {
  private static final long BASE_CALLS = 2_000_000;
  private static final long CALLS_PER_BYTE = 16;

  private final Settings<S, V> settings;
  private final Watchdog watchdog;
  private final Judge<V> judge;
  private final FlashChip chip;
  private final WatchedFlash flash;
  private Query<S, V> observe;
  private long callLimit;
  private long seed;
  private Story story;
  private @Nullable S system;

  /** Takes over a chip that has power, and mounts nothing yet. */
  Device(Settings<S, V> settings, Watchdog watchdog, FlashChip chip, long seed, Story story) {
    this.settings = settings;
    this.watchdog = watchdog;
    this.judge = new Judge<>(settings);
    this.chip = chip;
    this.seed = seed;
    this.story = story;
    this.flash = new WatchedFlash(chip, settings, watchdog);
    this.observe = settings.observe;
    this.callLimit = BASE_CALLS + CALLS_PER_BYTE * settings.sizeBytes;
  }

  /** A copy to reboot, which leaves this device undisturbed. */
  Device<S, V> branch() {
    Device<S, V> copy = new Device<>(settings, watchdog, chip.fork(), ~seed, story);
    copy.observe = observe;
    return copy;
  }

  /** From now on this device and its branches observe in the quick way, if there is one. */
  void onlyGlance() {
    observe = settings.glance == null ? observe : settings.glance;
  }

  void format() throws Violation {
    Story before = story;
    tell(() -> "format");
    call("format", flash, asQuery(settings.format));
    powerCycle();
    story = before;
  }

  /** Runs the set-up, in which one operation may well be a long loop. */
  void setUp() throws Violation {
    Story before = story;
    long limit = callLimit;
    callLimit = Long.MAX_VALUE;
    for (Operation<S, V> operation : settings.setUp) {
      story = before;
      run("set-up: ", operation, true);
    }
    callLimit = limit;
    story = before;
    int steps = settings.setUp.size();
    tell(() -> "set up, in " + steps + (steps == 1 ? " step" : " steps"));
  }

  void mount() throws Violation {
    tell(() -> "mount");
    boot();
  }

  private void boot() throws Violation {
    watchdog.meter().boot();
    system = call("mount", flash, settings.mount);
  }

  void reboot() throws Violation {
    run("", Operation.reboot(), false);
  }

  /** Returns false if the operation was refused. */
  boolean run(String label, Operation<S, V> operation, boolean mayRefuse) throws Violation {
    tell(() -> label + operation);
    Action<S> action = operation.action();
    if (action == null) {
      powerCycle();
      boot();
      return true;
    }
    try {
      long start = chip.nanos();
      call("an operation", mounted(), asQuery(action));
      long left = operation.leastNanos() - (chip.nanos() - start);
      if (left > 0) {
        chip.waitNanos(left);
      }
      return true;
    } catch (Violation violation) {
      if (mayRefuse && violation.getCause() instanceof Exception e && settings.refusal.test(e)) {
        tell(() -> "   refused: " + e);
        return false;
      }
      throw violation;
    }
  }

  V observe() throws Violation {
    return call("reading the state", mounted(), observe);
  }

  /** Observes the state, which must be one of the two, and returns what to expect from now on. */
  V expect(V old, V next, String otherwise) throws Violation {
    return settings.tolerance.settle(old, next, judged(old, next, otherwise));
  }

  void expect(V state, String otherwise) throws Violation {
    judged(state, state, otherwise);
  }

  private V judged(V old, V next, String otherwise) throws Violation {
    V found = observe();
    try {
      judge.check(old, next, found, otherwise, story);
      return found;
    } catch (Violation violation) {
      throw violation.noting(chip.mistakes());
    }
  }

  /** The state after an operation that has a model or is a reboot. */
  V predict(Operation<S, V> operation, V before) throws Violation {
    UnaryOperator<V> model = operation.model();
    return model == null ? before : call("the model", before, model::apply);
  }

  FlashChip chip() {
    return chip;
  }

  Story story() {
    return story;
  }

  boolean atEdgeOfProgram(int chipAddress) {
    return flash.atEdge(chipAddress - settings.offset);
  }

  /** Leaves the running code waiting for a detour, which is told where that code stands. */
  void pause(Consumer<Supplier<String>> detour) {
    settings.witness.pause(detour);
  }

  /** Tells the watchdog that this device is running again, after a detour to another. */
  void resume() {
    watchdog.at(story);
  }

  private void tell(Supplier<String> event) {
    story = story.then(event);
  }

  private void powerCycle() {
    seed = Seeds.mix(seed, 0);
    chip.powerOff(Outcome.RANDOM, seed);
    chip.powerOn();
  }

  @SuppressWarnings("NullAway") // Every run mounts first, and null is the user's to return.
  private S mounted() {
    return system;
  }

  private static <T> Query<T, Boolean> asQuery(Action<T> action) {
    return target -> {
      action.run(target);
      return true;
    };
  }

  private <T, R> R call(String who, T target, Query<T, R> query) throws Violation {
    resume();
    flash.allow(callLimit);
    try {
      R result = query.ask(target);
      if (!flash.ranAway()) {
        return result;
      }
    } catch (Exception | Error thrown) {
      if (!flash.ranAway()) {
        throw judge.explain(who, thrown, story).noting(chip.mistakes());
      }
    }
    String limit = String.format(Locale.ROOT, "was still running after %,d flash calls", callLimit);
    throw Violation.endless(story, () -> limit + "\n" + flash.runawayScene().get().indent(3));
  }
}
