package dev.norkit.wear;

import org.jspecify.annotations.Nullable;

/**
 * A finding that ends a run: the workload does not fit, a layout failed, or the contents came back
 * wrong. The message names the partition and can be shown as it is.
 */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RunException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** The message, with any advice run on from it. */
  String oneLine() {
    return String.valueOf(getMessage()).replace("\n", ". ");
  }
}
