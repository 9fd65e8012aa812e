package dev.norkit.wear.internal.run;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Workload;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A product running on a chip, one change at a time. A step makes no garbage of its own. */
public final class Player implements AutoCloseable {
  private final Contents expected;
  private final Board board;
  private final Pacer pacer;
  private final Workload workload;
  private long operations;
  private long userBytes;
  private long latencyNanos;
  private long busyNanos;

  /** Whether the operation that {@link #latencyNanos} belongs to is over. */
  private boolean done;

  /** The change that is being made, or that failed. */
  private @Nullable Change inFlight;

  /**
   * Formats a new chip and writes the files that precede the run.
   *
   * @param backToBack whether to leave out the idle time between operations
   * @throws RunException if the files do not fit
   */
  public Player(Product product, boolean backToBack) {
    this(product, backToBack, product.chip().build(), FlashChip::flash);
  }

  /** On a blank chip of the caller's. {@code driver} gives the flash at each boot. */
  public <C extends FlashChip> Player(
      Product product, boolean backToBack, C chip, Function<C, Flash> driver) {
    this(product, backToBack, new Board(product, chip, () -> driver.apply(chip), () -> {}));
  }

  Player(Product product, boolean backToBack, Board board) {
    this.board = board;
    this.expected = Contents.initial(product);
    this.pacer = new Pacer(board, product.power(), backToBack);
    this.workload = new Workload(product);
  }

  /**
   * Runs the next operation, after the idle time and the reboots that come before it.
   *
   * @return its latency in nanoseconds of chip time, with any wait for background work that
   *     overstayed the idle time
   * @throws RunException if a partition is full or its layout fails
   */
  public long step() {
    boolean complete = false;
    while (!complete) {
      complete = play(workload.next());
    }
    return latencyNanos;
  }

  /** Makes a change after its gap, and says whether that has completed an operation. */
  boolean play(Change change) {
    long waited = pacer.await(change.gapNanos);
    long took;
    if (change.isReboot()) {
      took = pacer.justMounted() ? 0 : board.reboot(0);
    } else {
      long start = board.chip().nanos();
      inFlight = change;
      board.mounts().apply(change);
      inFlight = null;
      expected.apply(change);
      userBytes += change.userBytes();
      took = board.chip().nanos() - start;
    }
    pacer.spent(took);
    busyNanos = pacer.startNanos() + waited + took;
    latencyNanos = (done ? 0 : latencyNanos) + waited + took;
    done = change.endsOperation || change.isReboot();
    operations += change.endsOperation ? 1 : 0;
    return change.endsOperation;
  }

  /**
   * Cuts power, mounts, and compares every file with what was written. A change that failed may be
   * there or not.
   *
   * @throws RunException naming the first difference
   */
  public void verify() {
    board.reboot(0);
    Contents found = board.mounts().read();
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
  public FlashChip chip() {
    return board.chip();
  }

  /** The operations done so far. Reboots are not operations. */
  public long operations() {
    return operations;
  }

  public long userBytes() {
    return userBytes;
  }

  /** A partition's figures up to now. */
  public Tally tally(int partition) {
    return board.tally(partition);
  }

  Board board() {
    return board;
  }

  Pacer pacer() {
    return pacer;
  }

  Workload workload() {
    return workload;
  }

  /** That of the last operation. */
  long latencyNanos() {
    return latencyNanos;
  }

  /** For how long the last change kept the product from doing anything else. */
  long busyNanos() {
    return busyNanos;
  }

  @Override
  public void close() {
    workload.close();
  }
}
