package dev.norkit.wear.internal.cut;

import dev.norkit.chip.model.FlashChip;
import dev.norkit.firmware.Firmware;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.wear.internal.run.Mounts;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.layout.Promise;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A window's changes as operations of the power-cut kit.
 *
 * @param <D> what the kit holds for one boot
 */
public final class CutScript<D> {
  /** Longer than any queue of erases, and short enough that the chip's clock never runs out. */
  private static final long MAX_IDLE_NANOS = 3_600_000_000_000L;

  /** The writes after a recovery may land once for each nested cut, and once more. */
  private static final int MAX_REPEATS = PowerCuts.MAX_DEPTH + 1;

  private static final long IDLE_AFTER_RECOVERY_NANOS = 2_000_000_000L;

  private final Product scenario;
  private final boolean backToBack;
  private final Function<D, Mounts> mounts;
  private final FlashChip start;
  private final FileStates states;
  private final List<Operation<D, Map<String, byte[]>>> operations = new ArrayList<>();

  /** For each partition, its writes by their place among the operations. */
  private final Map<Integer, NavigableMap<Integer, Write>> writes = new TreeMap<>();

  /** A change, and how long it leaves its file. */
  private record Write(Change change, long length) {}

  public CutScript(
      Product scenario, CutWindow window, boolean backToBack, Function<D, Mounts> mounts) {
    this.mounts = mounts;
    this.scenario = scenario;
    this.backToBack = backToBack;
    FlashChip chip = window.chip().fork();
    chip.powerCycle();
    this.start = window.chip();
    this.states = new FileStates(scenario, window.changes(), Mounts.mount(scenario, chip.flash()));
    Map<String, byte[]> state = states.initial();
    for (Change change : window.changes()) {
      if (!backToBack && change.gapNanos() > 0) {
        operations.add(idle(change.gapNanos()));
      }
      if (change.isReboot()) {
        operations.add(Operation.reboot());
        continue;
      }
      state = states.after(state, change);
      byte[] content = states.content(state, change.file);
      if (content != null && change.kind != Change.Kind.DROP) {
        writes
            .computeIfAbsent(scenario.files().get(change.file).partition(), p -> new TreeMap<>())
            .put(operations.size(), new Write(change, content.length));
      }
      operations.add(operation(change));
    }
  }

  public List<Operation<D, Map<String, byte[]>>> operations() {
    return operations;
  }

  /** Whether there is so much static data that a sweep gains by not always reading it. */
  public boolean hasStaticData() {
    return states.glanceSavesTime();
  }

  /**
   * The kit for these operations.
   *
   * @param wrap makes the kit's mounted system
   * @param quick whether most recoveries take the static files on trust
   */
  public PowerCuts<D, Map<String, byte[]>> kit(Function<Mounts, D> wrap, boolean quick) {
    PowerCuts<D, Map<String, byte[]>> kit =
        PowerCuts.<D, Map<String, byte[]>>on(
                start,
                flash -> wrap.apply(Mounts.mount(scenario, flash)),
                device -> states.read(mounts.apply(device)))
            .afterRecovery(this::afterRecovery)
            .tolerating(states.promises())
            .witness(Firmware.witness())
            .boots(1)
            .seed(scenario.seed());
    return quick ? kit.glance(device -> states.glance(mounts.apply(device))) : kit;
  }

  /**
   * In each partition, the write that was in flight or last done there, with other bytes; then idle
   * time, in which an interrupted collection goes on.
   */
  private List<Operation<D, Map<String, byte[]>>> afterRecovery(int interrupted) {
    List<Operation<D, Map<String, byte[]>>> next = new ArrayList<>();
    for (NavigableMap<Integer, Write> partition : writes.values()) {
      Map.Entry<Integer, Write> last = partition.floorEntry(interrupted);
      next.add(operation(again((last == null ? partition.firstEntry() : last).getValue())));
    }
    if (!backToBack) {
      next.add(idle(IDLE_AFTER_RECOVERY_NANOS));
    }
    return next;
  }

  private Change again(Write write) {
    Change change = write.change().copy();
    for (int i = 0; i < change.data.length; i++) {
      change.data[i] = (byte) ~change.data[i];
    }
    long longest = write.length() + (long) MAX_REPEATS * change.data.length;
    boolean tooLong =
        change.kind == Change.Kind.APPEND && longest > scenario.files().get(change.file).maxBytes();
    // Only a whole new file gives known bytes where the cut may have left anything.
    if (tooLong || states.promise(change.file) == Promise.OTHERS_INTACT) {
      change.kind = Change.Kind.REWRITE;
    }
    return change;
  }

  private Operation<D, Map<String, byte[]>> operation(Change change) {
    return Operation.of(
        change.toString(),
        device -> mounts.apply(device).apply(change),
        state -> states.after(state, change));
  }

  private Operation<D, Map<String, byte[]>> idle(long gapNanos) {
    long nanos = Math.min(gapNanos, MAX_IDLE_NANOS);
    return Operation.idle("idle time", nanos, device -> mounts.apply(device).maintain(nanos));
  }
}
