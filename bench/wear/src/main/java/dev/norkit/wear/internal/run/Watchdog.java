package dev.norkit.wear.internal.run;

import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.scenario.Product;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/**
 * Does a run on a thread of its own and watches it, since a layout is foreign code that may be
 * slow, or never return.
 */
public final class Watchdog {
  /** One call to a layout that computes for this long is taken to loop for ever. */
  public static final Duration PATIENCE = Duration.ofSeconds(10);

  /** A call that waits uses no processor, so it gets this many times the patience on the clock. */
  private static final int PATIENCES_ON_THE_CLOCK = 6;

  /** Work is counted on the chip, so a layout that mostly computes can outlast its budget. */
  private static final Duration MAX_PROCESSOR_TIME = Duration.ofSeconds(45);

  private static final long TICK_MILLIS = 100;
  private static final int TICKS_TO_STOP = 4;
  private static final int SHOWN_FRAMES = 12;

  private final Plan plan;
  private final long patienceNanos;
  private final Meter meter;
  private final Run run;
  private final FutureTask<Measurement> task;
  private final Thread worker;

  private Watchdog(Product product, Plan plan, DoublePredicate monitor, Duration patience) {
    this.plan = plan;
    this.patienceNanos = patience.toNanos();
    this.meter = new Meter(monitor);
    this.run = new Run(product, plan, meter);
    this.task = new FutureTask<>(run::complete);
    this.worker = new Thread(task, "norkit-run");
    worker.setDaemon(true);
  }

  /**
   * Runs a product as planned, until the monitor answers false.
   *
   * @throws RunException if a layout fails, or does not return
   */
  public static Measurement run(
      Product product, Plan plan, DoublePredicate monitor, Duration patience) {
    Watchdog watchdog = new Watchdog(product, plan, monitor, patience);
    watchdog.worker.start();
    try {
      return watchdog.watch();
    } finally {
      watchdog.meter.stop();
      watchdog.task.cancel(true);
    }
  }

  private Measurement watch() {
    long pulses = -1;
    long processorAtPulse = 0;
    long clockAtPulse = 0;
    for (int ticksStopped = 0; ticksStopped < TICKS_TO_STOP; ) {
      Optional<Measurement> result = await();
      if (result.isPresent()) {
        return result.get();
      }
      long processor = ManagementFactory.getThreadMXBean().getThreadCpuTime(worker.getId());
      if (meter.pulses() != pulses) {
        pulses = meter.pulses();
        processorAtPulse = processor;
        clockAtPulse = System.nanoTime();
      } else if (processor - processorAtPulse > patienceNanos
          || System.nanoTime() - clockAtPulse > PATIENCES_ON_THE_CLOCK * patienceNanos) {
        throw stuck("a layout does not return, and seems to loop for ever");
      }
      if (plan.goal() == Plan.Goal.SETTLED
          && processor > MAX_PROCESSOR_TIME.toNanos() * Math.max(plan.effort(), 1)) {
        meter.runOutOfTime();
      }
      meter.nudge();
      meter.poll();
      ticksStopped += meter.isStopped() ? 1 : 0;
    }
    return run.soFar().orElseThrow(() -> stuck("interrupted before there was anything to report"));
  }

  private Optional<Measurement> await() {
    try {
      return Optional.of(task.get(TICK_MILLIS, TimeUnit.MILLISECONDS));
    } catch (TimeoutException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.of(run.soFar().orElseThrow(() -> stuck("interrupted")));
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) Objects.requireNonNull(e.getCause());
    }
  }

  /** Shows the layout's part of the stack, which is all above the lab's own. */
  private RunException stuck(String what) {
    List<StackTraceElement> frames =
        Stream.of(worker.getStackTrace())
            .takeWhile(frame -> !frame.getClassName().startsWith(getClass().getPackageName()))
            .toList();
    StringBuilder message = new StringBuilder(what).append(frames.isEmpty() ? "" : ":");
    for (int i = 0; i < frames.size(); i++) {
      if (i < SHOWN_FRAMES || i >= frames.size() - SHOWN_FRAMES) {
        message.append("\n    at ").append(frames.get(i));
      } else if (i == SHOWN_FRAMES) {
        message.append("\n    ...");
      }
    }
    return new RunException(message.toString(), null);
  }
}
