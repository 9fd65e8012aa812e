package dev.norkit.wear.layout;

/** What a layout says of the file that is being written when the power fails. */
public enum Promise {
  /** It is found as it was, or as it was to become. */
  ATOMIC,
  /** As {@link #ATOMIC}, except that a file which was being created may be found empty. */
  MAY_BE_EMPTY,
  /**
   * It may hold anything, or be gone, until it is next written whole. All other files are intact.
   */
  OTHERS_INTACT
}
