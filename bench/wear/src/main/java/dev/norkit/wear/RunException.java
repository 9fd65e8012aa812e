package dev.norkit.wear;

import org.jspecify.annotations.Nullable;

/**
 * A finding that ends a run: the workload does not fit, a layout failed, or the contents came back
 * wrong. The message names the partition and can be shown as it is.
 */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message is shown to the user as it is. */
  public RunException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
