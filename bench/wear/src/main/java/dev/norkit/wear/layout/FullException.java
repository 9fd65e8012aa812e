package dev.norkit.wear.layout;

/** A layout has no room for what it was asked to keep. */
public final class FullException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message says what was needed and what there is; the lab adds the partition's name. */
  public FullException(String message) {
    super(message);
  }
}
