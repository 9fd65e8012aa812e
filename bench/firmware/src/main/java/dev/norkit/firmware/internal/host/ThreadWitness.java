package dev.norkit.firmware.internal.host;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What C code has done on one thread. The kit runs recoveries on top of the boot that it cut. */
public final class ThreadWitness {
  private static final ThreadLocal<ThreadWitness> CURRENT =
      ThreadLocal.withInitial(ThreadWitness::new);

  private @Nullable CallLog running;
  private @Nullable Console latest;
  private long workNanos;

  private ThreadWitness() {}

  public static ThreadWitness current() {
    return CURRENT.get();
  }

  void enter(Host host) {
    running = host.log();
    latest = host.console();
  }

  void leave(long work) {
    running = null;
    workNanos += work;
  }

  /** Runs the detour with the stack and the last flash calls of the running code, if any runs. */
  public void pause(Consumer<Supplier<String>> detour) {
    CallLog paused = running;
    Console before = latest;
    Supplier<String> scene = () -> "";
    if (paused != null) {
      Throwable trace = new Throwable();
      CallLog calls = paused.copy();
      scene = () -> Account.stack(Account.frames(trace)) + Account.calls(calls);
    }
    running = null;
    try {
      detour.accept(scene);
    } finally {
      running = paused;
      latest = before;
    }
  }

  public String printed() {
    return latest == null ? "" : Account.output(latest);
  }

  public long workNanos() {
    return workNanos;
  }
}
