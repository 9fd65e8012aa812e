package dev.norkit.wear.internal.cut;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.internal.run.Mounts;
import dev.norkit.chip.model.Chip;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A window's changes as operations of the power-cut kit. The state is every file's bytes by name,
 * and states share the arrays of the files that a change leaves alone.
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
  private final List<String> names;
  private final List<Operation<D, Map<String, byte[]>>> operations = new ArrayList<>();

  /** For each partition, its writes by their place among the operations. */
  private final Map<Integer, NavigableMap<Integer, Write>> writes = new TreeMap<>();

  /** A change, and how long it leaves its file. */
  private record Write(Change change, long length) {}

  public CutScript(Product scenario, CutWindow window, boolean backToBack, Function<D, Mounts> mounts) {
    this.mounts = mounts;
    this.scenario = scenario;
    this.backToBack = backToBack;
    boolean several = scenario.partitions().stream().filter(PartitionSpec::holdsData).count() > 1;
    this.names =
        scenario.files().stream()
            .map(
                f ->
                    (several ? scenario.partitions().get(f.partition()).name() + ":" : "")
                        + f.path())
            .toList();
    Chip chip = window.chip().fork();
    chip.powerCycle();
    Map<String, byte[]> state = read(Mounts.mount(scenario, chip.flash()));
    for (Change change : window.changes()) {
      if (!backToBack && change.gapNanos() > 0) {
        operations.add(idle(change.gapNanos()));
      }
      if (change.isReboot()) {
        operations.add(Operation.reboot());
        continue;
      }
      state = after(state, change);
      byte[] content = state.get(names.get(change.file));
      if (content != null) {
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

  /** Reads all the files that exist. */
  public Map<String, byte[]> read(Mounts device) {
    Map<String, byte[]> state = new LinkedHashMap<>();
    for (FileSpec file : scenario.files()) {
      byte[] content = device.read(file);
      if (content != null) {
        state.put(names.get(file.id()), content);
      }
    }
    return state;
  }

  /**
   * In each partition, the write that was in flight or last done there, with other bytes; then idle
   * time, in which an interrupted collection goes on.
   */
  public List<Operation<D, Map<String, byte[]>>> afterRecovery(int interrupted) {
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
    if (change.kind == Change.Kind.APPEND
        && longest > scenario.files().get(change.file).maxBytes()) {
      change.kind = Change.Kind.REWRITE;
    }
    return change;
  }

  private Operation<D, Map<String, byte[]>> operation(Change change) {
    return Operation.of(
        change.toString(), device -> mounts.apply(device).apply(change), state -> after(state, change));
  }

  private Operation<D, Map<String, byte[]>> idle(long gapNanos) {
    long nanos = Math.min(gapNanos, MAX_IDLE_NANOS);
    return Operation.idle("idle time", nanos, device -> mounts.apply(device).maintain(nanos));
  }

  private Map<String, byte[]> after(Map<String, byte[]> before, Change change) {
    String name = names.get(change.file);
    byte[] old = before.get(name);
    Contents one = new Contents(scenario);
    one.put(change.file, old == null ? null : old.clone());
    one.apply(change);
    Map<String, byte[]> after = new LinkedHashMap<>(before);
    after.compute(name, (same, replaced) -> one.get(change.file));
    return after;
  }
}
