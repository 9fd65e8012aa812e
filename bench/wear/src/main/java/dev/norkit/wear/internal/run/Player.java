package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Workload;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.RunException;
import dev.norkit.chip.Flash;
import dev.norkit.chip.model.Chip;
import dev.norkit.wear.layout.Storage;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A scenario running on a chip, one operation at a time. A step makes no garbage of its own. Close
 * it to let go of trace files.
 */
public final class Player implements AutoCloseable {
  /** A life can outlast the chip's clock, so past this only an erase is waited for. */
  private static final long CLOCK_HORIZON_NANOS = Long.MAX_VALUE / 2;

  private static final long LONGEST_ERASE_NANOS = 60_000_000_000L;

  private final Product scenario;
  private final boolean backToBack;
  private final Chip chip;
  private final Function<Chip, Flash> driver;
  private final Contents expected;
  private final Workload workload;
  private final Tally[] tallies;
  private Mounts device;
  private long operations;
  private long userBytes;
  private long reboots;
  private long mountReads;
  private long busyNanos;

  /** The time that changes have taken and that the schedule has not yet made up for. */
  private long behindNanos;

  /** The change that is being made, or that failed. */
  private @Nullable Change inFlight;

  /** A partition's figures over all its mounts. */
  public record Tally(long mountNanos, long ramBytes, long collectionBytes, long levellingBytes) {
    public Tally plus(Mounts device, int partition) {
      return new Tally(
          Math.max(mountNanos, device.mountNanos(partition)),
          Math.max(ramBytes, device.figure(partition, Storage::ramBytes)),
          collectionBytes + device.figure(partition, Storage::collectionBytes),
          levellingBytes + device.figure(partition, Storage::levellingBytes));
    }
  }

  /**
   * Formats a new chip and writes the files that precede the run.
   *
   * @param backToBack whether to leave out the idle time between operations
   * @throws RunException if the files do not fit
   */
  public Player(Product scenario, boolean backToBack) {
    this(scenario, backToBack, scenario.chip().build(), Chip::flash);
  }

  /** {@code driver} gives the flash at each boot. */
  public Player(Product scenario, boolean backToBack, Chip chip, Function<Chip, Flash> driver) {
    this.scenario = scenario;
    this.backToBack = backToBack;
    this.chip = chip;
    this.driver = driver;
    this.expected = Contents.initial(scenario);
    this.device = Mounts.create(scenario, driver.apply(chip));
    this.tallies = new Tally[scenario.partitions().size()];
    Arrays.fill(tallies, new Tally(0, 0, 0, 0));
    this.workload = new Workload(scenario);
  }

  /**
   * Runs the next operation, after the idle time and the reboots that come before it.
   *
   * @return its latency in nanoseconds of chip time, with any wait for background work that
   *     overstayed the idle time
   * @throws RunException if a partition is full or its layout fails
   */
  public long step() {
    long latency = 0;
    while (true) {
      Change change = workload.next();
      if (!backToBack) {
        latency += idle(change.gapNanos);
      }
      long start = chip.nanos();
      if (change.isReboot()) {
        reboots++;
        reboot();
      } else {
        inFlight = change;
        device.apply(change);
        inFlight = null;
        expected.apply(change);
        userBytes += change.data.length;
      }
      long took = chip.nanos() - start;
      busyNanos += took;
      behindNanos += took;
      latency = change.isReboot() ? 0 : latency + took;
      if (change.endsOperation) {
        operations++;
        return latency;
      }
    }
  }

  /** Spends what is left of a gap, and returns by how much background work overran it. */
  private long idle(long gapNanos) {
    long idle = gapNanos - behindNanos;
    if (idle <= 0) {
      behindNanos = -idle;
      return 0;
    }
    long start = chip.nanos();
    device.maintain(Math.min(idle, CLOCK_HORIZON_NANOS / 2));
    long left = idle - (chip.nanos() - start);
    if (left > 0) {
      pass(left);
    }
    behindNanos = Math.max(-left, 0);
    return behindNanos;
  }

  private void pass(long nanos) {
    if (nanos < CLOCK_HORIZON_NANOS - chip.nanos()) {
      chip.idle(nanos);
    } else if (!chip.ready()) {
      chip.idle(Math.min(nanos, LONGEST_ERASE_NANOS));
    }
  }

  private void reboot() {
    chip.powerCycle();
    long reads = chip.counters().reads();
    Mounts mounted = Mounts.mount(scenario, driver.apply(chip));
    mountReads += chip.counters().reads() - reads;
    Arrays.setAll(tallies, this::tally);
    device = mounted;
  }

  /**
   * Cuts power, mounts, and compares every file with what was written. A change that failed may be
   * there or not.
   *
   * @throws RunException naming the first difference
   */
  public void verify() {
    reboot();
    Contents found = device.read();
    Optional<String> difference = expected.difference(found);
    if (difference.isPresent() && inFlight != null) {
      Contents changed = expected.copy();
      changed.apply(inFlight);
      difference = changed.equals(found) ? Optional.empty() : difference;
    }
    if (difference.isPresent()) {
      throw new RunException("after a remount, " + difference.get(), null);
    }
  }

  /** The chip itself, whose counters include the set-up. */
  public Chip chip() {
    return chip;
  }

  /** The operations done so far. Reboots are not operations. */
  public long operations() {
    return operations;
  }

  public long userBytes() {
    return userBytes;
  }

  public long reboots() {
    return reboots;
  }

  /** The bus reads of all reboots. */
  public long mountReads() {
    return mountReads;
  }

  /** The chip time that operations and reboots took. */
  public long busyNanos() {
    return busyNanos;
  }

  /** A partition's figures up to now. */
  public Tally tally(int partition) {
    return tallies[partition].plus(device, partition);
  }

  @Override
  public void close() {
    workload.close();
  }
}
