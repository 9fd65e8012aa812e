package dev.norkit.powercut;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Mistake;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;

/**
 * The user's operations, and what an uncut run of them showed. Step 0 is the first mount with the
 * set-up, and step n is the nth operation.
 */
final class Workload<S, V> {
  /**
   * What the uncut run showed beside its states.
   *
   * @param changed whether any operation changed the state
   */
  record Findings(int refusals, boolean changed, List<Mistake> mistakes) {
    static final Findings NONE = new Findings(0, false, List.of());
  }

  static final String HALF_REFUSED = "an operation was refused, yet changed the state";

  private static final int NEW_WRITES = 2;

  /** How often at most the survey checks a model. Each cut does too; this gives a plainer story. */
  private static final int SURVEY_CHECKS = 256;

  /** It also stops checking once it has done this much work, as slow code needs the time. */
  private static final long SURVEY_WORK_NANOS = 1_000_000_000L;

  private static final String LOST = "what was acknowledged is not there after a reboot";

  private final Settings<S, V> settings;
  private final List<Operation<S, V>> operations;
  private final BitSet refused = new BitSet();
  private List<Mistake> mistakes = List.of();
  private boolean changed;

  /** The states that no model can work out again, in order. Keeping all could fill the heap. */
  private final List<V> observed = new ArrayList<>();

  Workload(Settings<S, V> settings, List<Operation<S, V>> operations) {
    this.settings = settings;
    this.operations = List.copyOf(operations);
  }

  /** Runs uncut. States are read from rebooted copies, as reading would move the chip's clock. */
  Census survey(Watchdog watchdog) throws Violation {
    Device<S, V> device = formatted(watchdog);
    Cutter<V> cutter = new Cutter<>(device, operations.size() + 1, null);
    start(device, cutter);
    V state = rebooted(device).observe();
    observed.add(state);
    long lastCheck = watchdog.meter().nanos() + SURVEY_WORK_NANOS;
    int stride = operations.size() / SURVEY_CHECKS + 1;
    for (int step = 1; step <= operations.size(); step++) {
      Operation<S, V> operation = operations.get(step - 1);
      V before = state;
      refused.set(step, !device.run(label(step), operation, true));
      cutter.endStep();
      if (refused.get(step)) {
        rebooted(device).expect(state, HALF_REFUSED);
      } else if (operation.hasNoModel()) {
        state = rebooted(device).observe();
        observed.add(state);
      } else {
        state = device.predict(operation, state);
        if (step % stride == 0 && watchdog.meter().nanos() < lastCheck) {
          rebooted(device).expect(state, LOST);
        }
      }
      changed = changed || !States.same(before, state);
    }
    mistakes = device.chip().mistakes();
    if (operations.stream().anyMatch(Operation::hasNoModel)) {
      rehearse(watchdog);
    }
    return cutter.census();
  }

  /** Without a model, only the running system can show that a write never reached the flash. */
  private void rehearse(Watchdog watchdog) throws Violation {
    Device<S, V> device = formatted(watchdog);
    device.mount();
    setUp(device);
    for (int step = 1; step <= operations.size(); step++) {
      Operation<S, V> operation = operations.get(step - 1);
      device.run(label(step), operation, true);
      if (operation.hasNoModel()) {
        V shown = device.observe();
        rebooted(device).expect(shown, LOST);
      }
    }
  }

  /** Repeats the surveyed run for its cuts, as long as they are wanted. */
  void cut(Watchdog watchdog, Cutter.Order<V> order, BooleanSupplier wanted) throws Violation {
    Device<S, V> device = formatted(watchdog);
    Cutter<V> cutter = new Cutter<>(device, operations.size() + 1, order);
    int known = 0;
    V state = observed.get(known++);
    cutter.beginStep(state, state);
    start(device, cutter);
    for (int step = 1; step <= operations.size() && wanted.getAsBoolean(); step++) {
      Operation<S, V> operation = operations.get(step - 1);
      V old = state;
      if (!refused.get(step)) {
        state = operation.hasNoModel() ? observed.get(known++) : device.predict(operation, old);
      }
      cutter.beginStep(old, state);
      device.run(label(step), operation, true);
      cutter.endStep();
    }
  }

  /**
   * The writes that follow a cut in a step. They skip it unless asked to retry: the same bytes,
   * written again, would hide a program over torn cells.
   */
  List<Operation<S, V>> newWrites(int step, boolean retry) {
    int interrupted = Math.max(step - 1, 0);
    if (settings.afterRecovery != null) {
      return settings.afterRecovery.apply(interrupted);
    }
    int first = retry ? interrupted : step;
    List<Operation<S, V>> writes = new ArrayList<>();
    for (int i = 0; i < operations.size() && writes.size() < NEW_WRITES; i++) {
      Operation<S, V> operation = operations.get((first + i) % operations.size());
      if (operation.writes()) {
        writes.add(operation);
      }
    }
    return writes;
  }

  Findings findings() {
    return new Findings(refused.cardinality(), changed, mistakes);
  }

  private Device<S, V> formatted(Watchdog watchdog) throws Violation {
    FlashChip chip = settings.chip.fork();
    boolean parallel = chip.part().family() == FlashPart.Family.PARALLEL;
    String scene =
        String.format(
            Locale.ROOT,
            "on %s (%sfaults: %s)%s",
            chip.part().name(),
            parallel ? "x" + chip.flash().wordBytes() * Byte.SIZE + ", " : "",
            chip.faults().name().toLowerCase(Locale.ROOT),
            settings.offset == 0 ? "" : String.format(", from 0x%X", settings.offset));
    Story story = new Story(null, () -> scene, Token.uncut(settings.seed));
    Device<S, V> device = new Device<>(settings, watchdog, chip, settings.seed, story);
    device.format();
    return device;
  }

  private void start(Device<S, V> device, Cutter<V> cutter) throws Violation {
    if (settings.setUp.isEmpty()) {
      cutter.attach();
    }
    device.mount();
    setUp(device);
    cutter.attach();
    cutter.endStep();
  }

  private void setUp(Device<S, V> device) throws Violation {
    if (!settings.setUp.isEmpty()) {
      device.setUp();
    }
  }

  private Device<S, V> rebooted(Device<S, V> device) throws Violation {
    Device<S, V> copy = device.branch();
    copy.reboot();
    return copy;
  }

  private static String label(int step) {
    return step + ". ";
  }
}
