package dev.norkit.powercut;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Runs a job on a thread of its own, and gives it up when the code under test stops dead. */
final class Watchdog {
  interface Job {
    void run(Watchdog watchdog);

    /** Called on another thread, once {@link #run} is not expected to return. */
    void hung(Violation violation);
  }

  /** Silence is counted in polls, so a host that was suspended raises no alarm. */
  private static final int POLLS_PER_TIMEOUT = 20;

  private final Job job;
  private final FutureTask<Void> task;
  private final Thread thread;
  private final Meter meter;
  private final AtomicLong beats = new AtomicLong();
  private volatile @Nullable Story story;
  private long beatsSeen;
  private int silentPolls;

  private Watchdog(Job job, Witness witness, String name) {
    this.job = job;
    this.task = new FutureTask<>(() -> job.run(this), null);
    this.thread = new Thread(task, name);
    this.meter = new Meter(witness);
  }

  /** Runs the jobs side by side, until each has ended or hung. */
  static void runAll(List<? extends Job> jobs, Settings<?, ?> settings) {
    Duration timeout = settings.timeout;
    List<Watchdog> running = new ArrayList<>();
    try {
      for (Job job : jobs) {
        Watchdog watchdog = new Watchdog(job, settings.witness, "powercut-" + (running.size() + 1));
        running.add(watchdog);
        watchdog.thread.setDaemon(true);
        watchdog.thread.start();
      }
      while (!running.isEmpty()) {
        if (running.get(0).ends(Math.max(1, timeout.toMillis() / POLLS_PER_TIMEOUT))) {
          running.remove(0);
        } else {
          running.removeIf(watchdog -> watchdog.givesUp(timeout));
        }
      }
    } finally {
      running.forEach(watchdog -> watchdog.task.cancel(true));
    }
  }

  /** Notes what the code under test is about to do. */
  void at(Story now) {
    story = now;
    beat();
  }

  void beat() {
    beats.setRelease(beats.getPlain() + 1);
  }

  /** The work done on the job's thread. */
  Meter meter() {
    return meter;
  }

  /** Whether nobody waits for the job any more. */
  boolean abandoned() {
    return task.isCancelled();
  }

  private boolean ends(long millis) {
    try {
      task.get(millis, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the sweep was interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  private boolean givesUp(Duration timeout) {
    long now = beats.get();
    silentPolls = now == beatsSeen ? silentPolls + 1 : 0;
    beatsSeen = now;
    Story last = story;
    if (silentPolls < POLLS_PER_TIMEOUT || last == null || task.isDone()) {
      return false;
    }
    String place = Traces.innermost(thread.getStackTrace());
    job.hung(
        Violation.endless(
            last, () -> "was still running after " + timeout.toMillis() + " ms" + place));
    task.cancel(true);
    return true;
  }
}
