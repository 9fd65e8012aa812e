package dev.norkit.firmware.internal.host;

import java.util.List;

/**
 * How a call into the code went wrong.
 *
 * @param kind one line, the same for all failures with the same cause
 * @param account the cause, the C stack, the last flash calls and the last output
 * @param code what the function returned, or 0 if it did not
 */
public record Failure(
    String kind, String account, List<StackTraceElement> frames, int code, boolean endless) {}
