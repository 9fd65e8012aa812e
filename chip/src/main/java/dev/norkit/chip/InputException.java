package dev.norkit.chip;

/**
 * A mistake in something that a person typed or saved. The message names the cause, the place and
 * what would be accepted, and can be shown as it is.
 */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  /** A mistake on a line of a file, counted from 1. */
  public InputException(String file, long line, String message) {
    super(file + ":" + line + ": " + message);
  }
}
