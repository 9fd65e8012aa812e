package dev.norkit.wear;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A finding that ends a run: the workload does not fit, a layout failed, or the contents came back
 * wrong. The message names the partition and can be shown as it is.
 */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable Result result;

  /** The message is shown to the user as it is. */
  public RunException(String message, @Nullable Throwable cause) {
    super(message, cause);
    this.result = null;
  }

  RunException(RunException filled, Result result) {
    super(filled.getMessage(), filled.getCause());
    this.result = result;
  }

  /** For a run that filled a partition, what it had measured by then. Its life ends there. */
  public Optional<Result> result() {
    return Optional.ofNullable(result);
  }
}
