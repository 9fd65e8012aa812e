package dev.norkit.powercut;

import dev.norkit.chip.Flash;
import dev.norkit.chip.InputException;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * Cuts the power at every point of a workload, and checks what the code makes of each wreck.
 *
 * <pre>{@code
 * PowerCuts.on(chip, Counter::mount, Counter::value)
 *     .check(List.of(Operation.of("set 7", counter -> counter.set(7))));
 * }</pre>
 *
 * <p>After each cut the kit mounts from flash alone. The state must be that before or after the
 * operation in flight, further boots must show the same, and new writes must then stick. A cut is
 * made on a copy of the chip that the interrupted code cannot reach, so no {@code catch} or {@code
 * finally} writes after it.
 *
 * <p>Several mounts are alive at once, even on one thread. The code under test must keep no static
 * state, and must do the same whenever it finds the same flash.
 *
 * <p>Instances are immutable: each setting returns a changed copy.
 *
 * @param <S> the mounted system, which lasts for one boot
 * @param <V> its observed state
 */
public final class PowerCuts<S, V> {
  /**
   * The most cuts that may follow the first in a sweep. Boot loops go further. It is public so that
   * the command and the wear lab can keep within it.
   */
  public static final int MAX_DEPTH = 8;

  /** With a {@link #glance}, one recovery in this many still observes in full. */
  public static final int RECOVERIES_PER_FULL_READING = 16;

  /** What the command gives {@link #cutsIn}: with its start, about half a minute on two cores. */
  public static final Duration USUAL_EFFORT = Duration.ofSeconds(28);

  private static final int TRIAL_CUTS = 60;

  /** A trial ends early once it has taken one part in this many of the time that it sizes. */
  private static final int TRIAL_SHARE = 12;

  private static final int MAX_BOOTS = 100_000;
  private static final int MAX_THREADS = 1024;

  private final Settings<S, V> settings;

  private PowerCuts(Settings<S, V> settings) {
    this.settings = settings;
  }

  /**
   * Tests code on copies of a chip as it is now, with its contents, fault level and other settings.
   *
   * @param mount starts the code from flash alone, as at power-on
   * @param observe returns what is promised to be permanent, as a value that later operations leave
   *     alone. Values are compared with {@code equals}, except that arrays count by content, also
   *     within lists, optionals and the values of maps.
   */
  public static <S, V> PowerCuts<S, V> on(
      FlashChip chip, Query<Flash, S> mount, Query<S, V> observe) {
    return new PowerCuts<>(new Settings<>(chip, mount, observe));
  }

  /** The same for a parallel chip. */
  public static <S, V> PowerCuts<S, V> on(Chip chip, Query<Flash, S> mount, Query<S, V> observe) {
    return new PowerCuts<>(new Settings<>(chip, mount, observe));
  }

  /**
   * The chip behind a flash that the kit gave to {@code mount} or {@code format}, for code that
   * brings its own driver. That code then uses the chip's bus and leaves the flash alone.
   *
   * @throws IllegalArgumentException if the flash is not from the kit
   */
  public static FlashChip chipOf(Flash flash) {
    if (flash instanceof WatchedFlash watched) {
      return watched.chip();
    }
    throw new IllegalArgumentException("this flash is not one that the kit handed out");
  }

  /** Gives the code these whole blocks instead of the whole chip. */
  public PowerCuts<S, V> partition(int offset, int sizeBytes) {
    settings.chip.fork().flash().partition(offset, sizeBytes);
    return with(
        s -> {
          s.offset = offset;
          s.sizeBytes = sizeBytes;
        });
  }

  /** Prepares the flash before the first mount. It is not cut. */
  public PowerCuts<S, V> format(Action<Flash> format) {
    return with(s -> s.format = format);
  }

  /** Runs these after the first mount and before the workload. Neither they nor it are cut. */
  public PowerCuts<S, V> setUp(List<Operation<S, V>> operations) {
    return with(s -> s.setUp = List.copyOf(operations));
  }

  /**
   * The new writes that must stick after each recovery. None may be refused.
   *
   * <p>By default they are the workload's next two writes, going round at its end, and may be
   * refused. Give your own if an operation relies on earlier ones, as a write to an open file does.
   */
  public PowerCuts<S, V> afterRecovery(List<Operation<S, V>> operations) {
    List<Operation<S, V>> writes = List.copyOf(operations);
    return afterRecovery(interrupted -> writes);
  }

  /**
   * The same, chosen by the index of the operation that the first cut fell in or after. A cut
   * before any operation counts as 0.
   */
  public PowerCuts<S, V> afterRecovery(IntFunction<List<Operation<S, V>>> operations) {
    return with(s -> s.afterRecovery = operations);
  }

  /** Which exceptions refuse an operation, for lack of space, say. It must then change nothing. */
  public PowerCuts<S, V> refusedWhen(Predicate<Exception> refusal) {
    return with(s -> s.refusal = refusal);
  }

  /** Accepts more than the old and the new state after a cut, for code that promises less. */
  public PowerCuts<S, V> tolerating(Tolerance<V> tolerance) {
    return with(s -> s.tolerance = tolerance);
  }

  /**
   * A quicker way to observe, which takes on trust some data that nothing writes. It is used in
   * most recoveries. Those from a cut in an erase, and one in {@link #RECOVERIES_PER_FULL_READING}
   * of the others, observe in full.
   */
  public PowerCuts<S, V> glance(Query<S, V> quick) {
    return with(s -> s.glance = quick);
  }

  /** Asks the witness about code that is not Java, for the stories and for {@link #cutsIn}. */
  public PowerCuts<S, V> witness(Witness witness) {
    return with(s -> s.witness = witness);
  }

  /** How many further boots check a recovery, and again its new writes. The default is 2. */
  public PowerCuts<S, V> boots(int boots) {
    require("boots", boots, 1, MAX_BOOTS);
    return with(s -> s.boots = boots);
  }

  /**
   * Also cuts each recovery and its new writes. At 1 a second cut follows the first, at 2 a third
   * follows that. The default is 0. Each level multiplies the work, so consider a {@link #budget}.
   */
  public PowerCuts<S, V> depth(int depth) {
    return depth(depth, Settings.UNLIMITED);
  }

  /** Like {@link #depth(int)}, with a sample of so many cuts in each recovery. */
  public PowerCuts<S, V> depth(int depth, long cutsPerRecovery) {
    require("depth", depth, 0, MAX_DEPTH);
    require("cutsPerRecovery", cutsPerRecovery, 1, Settings.UNLIMITED);
    return with(
        s -> {
          s.depth = depth;
          s.cutsPerRecovery = cutsPerRecovery;
        });
  }

  /**
   * Samples if there are more cuts than this, nested ones and other shards' included. The sample
   * spreads over the whole workload, and favours erases and both ends of each program call. One
   * first cut and its nested cuts are always tried.
   */
  public PowerCuts<S, V> budget(long cuts) {
    require("budget", cuts, 1, Settings.UNLIMITED);
    return with(s -> s.budget = cuts);
  }

  /** Chooses the samples, the torn bits and how weak bits read. The default is 1. */
  public PowerCuts<S, V> seed(long seed) {
    return with(s -> s.seed = seed);
  }

  /** Tries one share of the cuts. Shards 1 to {@code count} together try each cut once. */
  public PowerCuts<S, V> shard(int index, int count) {
    require("the shard count", count, 1, Integer.MAX_VALUE);
    require("the shard", index, 1, count);
    return with(
        s -> {
          s.shard = index;
          s.shards = count;
        });
  }

  /** The default is one thread a core. The report is the same with any number. */
  public PowerCuts<S, V> threads(int threads) {
    require("threads", threads, 1, MAX_THREADS);
    return with(s -> s.threads = threads);
  }

  /**
   * How long a call may keep away from the flash before it counts as an endless loop. The default
   * is 10 seconds; raise it to sit in a debugger. The looping thread is interrupted and abandoned.
   */
  public PowerCuts<S, V> timeout(Duration timeout) {
    require("the timeout in milliseconds", timeout.toMillis(), 1, Long.MAX_VALUE);
    return with(s -> s.timeout = timeout);
  }

  /** Hears how many first cuts are done and how many are planned, from one thread at a time. */
  public PowerCuts<S, V> progress(BiConsumer<Long, Long> listener) {
    return with(s -> s.progress = listener);
  }

  /**
   * A {@link #budget} that keeps one core busy for roughly this long. It comes from counting what
   * the code does in a few trial cuts, and not from the host's clock, so it is the same on every
   * machine.
   */
  public long cutsIn(Duration time, List<Operation<S, V>> operations) {
    Settings<S, V> plain =
        depth(0).budget(TRIAL_CUTS).shard(1, 1).progress((done, all) -> {}).settings;
    Report trial =
        new Sweep<>(plain, operations, false)
            .run(census -> Route.sampled(plain, census), time.toNanos() / TRIAL_SHARE);
    double each = Math.max(1, trial.workNanos()) / (double) Math.max(1, trial.cuts());
    // A recovery that is cut in turn runs twice.
    return Math.max(1, (long) (time.toNanos() / (settings.depth > 0 ? 1.25 * each : each)));
  }

  /**
   * Sweeps up to the first failure.
   *
   * @throws AssertionError with the failure's story
   */
  public Report check(List<Operation<S, V>> operations) {
    return new Sweep<>(settings, operations, true)
        .run(census -> Route.sampled(settings, census))
        .assertPassed();
  }

  /**
   * Tries one cut in the last operation, as jqwik drew it.
   *
   * @throws AssertionError with the failure's story
   */
  public Report check(List<Operation<S, V>> operations, Cut cut) {
    return new Sweep<>(seed(cut.seed()).shard(1, 1).settings, operations, true)
        .run(census -> Route.drawn(cut))
        .assertPassed();
  }

  /** Sweeps the whole workload and counts the failures. Only an endless loop ends it early. */
  public Report sweep(List<Operation<S, V>> operations) {
    return new Sweep<>(settings, operations, false).run(census -> Route.sampled(settings, census));
  }

  /**
   * Follows each cut with a boot loop: so many boots in a row mount, start the new writes and lose
   * power at the same point. Without {@link #afterRecovery}, the writes begin with the interrupted
   * operation. Each boot is checked like any recovery. The depth does not apply.
   */
  public Report bootLoops(List<Operation<S, V>> operations, int boots) {
    require("boots", boots, 1, MAX_BOOTS);
    return new Sweep<>(settings, operations, false).run(census -> Route.looped(settings, boots));
  }

  /**
   * Runs the one case that a failure's token names. The token brings its own seed and depth; the
   * chip, the operations and the other settings must be as they were.
   *
   * @throws InputException if it is no token, or belongs to a run that went differently
   */
  public Report replay(List<Operation<S, V>> operations, String token) {
    Token parsed = Token.parse(token);
    return new Sweep<>(seed(parsed.seed()).shard(1, 1).settings, operations, true)
        .run(census -> Route.replayed(parsed, census));
  }

  private PowerCuts<S, V> with(Consumer<Settings<S, V>> change) {
    Settings<S, V> copy = settings.copy();
    change.accept(copy);
    return new PowerCuts<>(copy);
  }

  private static void require(String name, long value, long least, long most) {
    if (value < least || value > most) {
      String range = most >= Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
    }
  }
}
