package dev.norkit.cli.internal.common;

/** Ends a command with exit status 1: the input was fine, and the answer is bad news. */
public final class Finding extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Finding(String message) {
    super(message);
  }
}
