package dev.norkit.cli;

/** Ends a command with exit status 1: the input was fine, and the answer is bad news. */
final class Finding extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Finding(String message) {
    super(message);
  }
}
