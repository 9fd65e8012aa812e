package dev.norkit.wear.internal.report;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Width;
import dev.norkit.chip.driver.Driver;
import dev.norkit.chip.model.Chip;
import dev.norkit.wear.internal.run.Player;
import dev.norkit.wear.internal.scenario.Product;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The start of a scenario's first erase, as a logic analyser on the bus would record it. */
public final class Timeline {
  private static final int SUSPENSIONS_SHOWN = 6;
  private static final int MAX_SPANS = 2000;

  /** Words that follow each other this closely are one stretch of programming. */
  private static final long JOIN_NANOS = 5_000;

  public enum Kind {
    OPERATION,
    PROGRAMMING,
    ERASING,
    SUSPENDED
  }

  /** Times are from the start of the erase. */
  public record Span(Kind kind, long startNanos, long endNanos) {}

  private final List<Span> spans = new ArrayList<>();
  private boolean armed;
  private long origin = -1;
  private int suspensions;
  private boolean complete;

  private Timeline() {}

  /**
   * Runs back to back, which brings the writes close enough to see. Empty if nothing is erased, or
   * the part has no parallel bus.
   */
  public static Optional<Timeline> record(Product scenario, long maxOperations) {
    if (!(scenario.chip().build() instanceof Chip chip)) {
      return Optional.empty();
    }
    Timeline timeline = new Timeline();
    Bus probe = timeline.new Probe(chip);
    try (Player simulation =
        new Player(scenario, true, chip, same -> Driver.open(probe, same.part()))) {
      timeline.armed = true;
      while (!timeline.complete && simulation.operations() < maxOperations) {
        long latency = simulation.step();
        timeline.add(Kind.OPERATION, chip.nanos() - latency, chip.nanos());
      }
    } catch (RuntimeException e) {
      // With no idle time a layout may fail where the run itself did not; its figures stand.
      return Optional.empty();
    }
    return timeline.endNanos() > 0 ? Optional.of(timeline) : Optional.empty();
  }

  public List<Span> spans() {
    return spans;
  }

  public int suspensions() {
    return suspensions;
  }

  /** Where the record of the erase stops. */
  public long endNanos() {
    return spans.stream()
        .filter(span -> span.kind() == Kind.ERASING)
        .mapToLong(Span::endNanos)
        .max()
        .orElse(0);
  }

  private void add(Kind kind, long start, long end) {
    if (origin < 0 || (complete && kind != Kind.OPERATION)) {
      return;
    }
    Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    if (kind == Kind.PROGRAMMING
        && last != null
        && last.kind() == kind
        && start - origin - last.endNanos() < JOIN_NANOS) {
      spans.set(spans.size() - 1, new Span(kind, last.startNanos(), end - origin));
    } else {
      spans.add(new Span(kind, Math.max(start - origin, 0), end - origin));
    }
    complete |= spans.size() >= MAX_SPANS;
  }

  /** Follows the commands on the bus and the ready pin, and changes neither. */
  private final class Probe implements Bus {
    private static final int PROGRAM = 0xA0;
    private static final int ERASE_OR_RESUME = 0x30;
    private static final int SUSPEND = 0xB0;
    private static final int UNLOCKED = 0x55;

    private final Chip chip;
    private int lastCommand;
    private long erasingSince = -1;
    private long suspendedSince = -1;
    private long programmingSince = -1;

    Probe(Chip chip) {
      this.chip = chip;
    }

    @Override
    public void write(int address, int value) {
      chip.write(address, value);
      if (lastCommand == PROGRAM) {
        programmingSince = nanos();
        lastCommand = 0;
        return;
      }
      if (value == ERASE_OR_RESUME && lastCommand == UNLOCKED && armed && origin < 0) {
        origin = nanos();
        erasingSince = origin;
      } else if (value == ERASE_OR_RESUME && suspendedSince >= 0) {
        add(Kind.SUSPENDED, suspendedSince, nanos());
        suspendedSince = -1;
        erasingSince = nanos();
      }
      lastCommand = value;
    }

    @Override
    public int read(int address) {
      if (chip.ready() && programmingSince >= 0) {
        add(Kind.PROGRAMMING, programmingSince, nanos());
        programmingSince = -1;
      } else if (chip.ready() && erasingSince >= 0 && !complete) {
        add(Kind.ERASING, erasingSince, nanos());
        erasingSince = -1;
        complete = lastCommand != SUSPEND || suspensions == SUSPENSIONS_SHOWN;
        suspendedSince = complete ? -1 : nanos();
        suspensions += complete ? 0 : 1;
      }
      return chip.read(address);
    }

    @Override
    public int programRun(int address, byte[] data, int offset, int length, long waitNanos) {
      long start = nanos();
      int done = chip.programRun(address, data, offset, length, waitNanos);
      if (done > 0) {
        add(Kind.PROGRAMMING, start, nanos());
      }
      return done;
    }

    @Override
    public void readRun(int address, byte[] buffer, int offset, int length) {
      chip.readRun(address, buffer, offset, length);
    }

    @Override
    public Width width() {
      return chip.width();
    }

    @Override
    public boolean ready() {
      return chip.ready();
    }

    @Override
    public void pin(Pin pin, Level level) {
      chip.pin(pin, level);
    }

    @Override
    public long nanos() {
      return chip.nanos();
    }

    @Override
    public void waitNanos(long nanos) {
      chip.waitNanos(nanos);
    }
  }
}
