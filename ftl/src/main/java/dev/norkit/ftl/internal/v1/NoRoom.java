package dev.norkit.ftl.internal.v1;

/** Work that was begun cannot be finished, because no block is left to open. */
final class NoRoom extends RuntimeException {
  private static final long serialVersionUID = 1L;
}
