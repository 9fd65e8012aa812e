package dev.norkit.fs;

/** How to open a file. With none of these it is open for reading only; each allows writing too. */
public enum OpenMode {
  WRITE,
  /** Makes the file if it is absent. It reaches the flash at its first sync. */
  CREATE,
  /** Makes the file, which must be absent. */
  CREATE_NEW,
  /** Starts from empty. The old content stays on flash until the first sync. */
  TRUNCATE,
  /** Sends each write to the end. */
  APPEND
}
