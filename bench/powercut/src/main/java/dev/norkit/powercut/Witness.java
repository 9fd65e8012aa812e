package dev.norkit.powercut;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Tells the kit about code that Java cannot see into, such as C. Each method concerns the calling
 * thread. {@code Firmware.witness()} is the one for C, and Java code needs none.
 */
public interface Witness {
  /**
   * What went wrong in the code.
   *
   * @param kind one line, the same for all failures with the same cause
   * @param account the lines to show
   * @param endless whether the code would never have returned
   */
  record Fault(String kind, String account, boolean endless) {}

  /**
   * Runs a detour, on which other boots may run, while the running code waits. The detour gets the
   * lines that say where that code stands, which may be none.
   */
  default void pause(Consumer<Supplier<String>> detour) {
    detour.accept(() -> "");
  }

  /** The fault behind something that the code threw, if this witness knows it. */
  default Optional<Fault> explain(Throwable thrown) {
    return Optional.empty();
  }

  /** Lines that show what the boot that ran last has printed, which may be none. */
  default String printed() {
    return "";
  }

  /** A running estimate of the host time that the code has taken, the same on every machine. */
  default long workNanos() {
    return 0;
  }
}
