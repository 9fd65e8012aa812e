package dev.norkit.firmware;

import dev.norkit.firmware.internal.host.Code;
import dev.norkit.firmware.internal.host.Failure;
import dev.norkit.powercut.Witness;

/**
 * C code crashed, failed an assert, did not return, or returned an error. The message has several
 * lines: the cause, the C stack, the last flash calls and the last output. The stack trace holds
 * the C frames alone.
 */
public final class FirmwareException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String kind;
  private final boolean full;
  private final boolean endless;

  FirmwareException(Failure failure) {
    super(failure.account());
    this.kind = failure.kind();
    this.full = failure.code() == Code.FULL;
    this.endless = failure.endless();
    setStackTrace(failure.frames().toArray(StackTraceElement[]::new));
  }

  /** Whether the code merely returned {@code NK_FULL}. */
  public boolean isFull() {
    return full;
  }

  Witness.Fault fault() {
    return new Witness.Fault(kind, String.valueOf(getMessage()), endless);
  }
}
