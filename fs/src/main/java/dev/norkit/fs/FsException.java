package dev.norkit.fs;

import dev.norkit.fs.internal.Entry;

/**
 * A request that the names in the filesystem do not allow. Nothing was changed. Trouble with the
 * volume itself, such as lack of space, is a {@link dev.norkit.ftl.StorageException}.
 */
public final class FsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why a request was refused. */
  public enum Reason {
    NOT_FOUND("no such file or directory"),
    EXISTS("already exists"),
    NOT_A_DIRECTORY("not a directory"),
    IS_A_DIRECTORY("is a directory"),
    NOT_EMPTY("the directory is not empty"),
    INVALID_NAME("a name is 1 to 255 bytes of UTF-8 with no NUL, and not . or .."),
    INTO_ITSELF("a directory cannot move into itself"),
    IS_ROOT("the root cannot be moved, replaced or deleted"),
    TOO_DEEP("paths nest at most " + Entry.MAX_DEPTH + " deep"),
    TOO_LARGE("a file holds at most " + Integer.MAX_VALUE + " bytes"),
    ATTRIBUTES_TOO_LARGE(
        "an attribute's name is 1 to 255 bytes and its value up to 255, and all of a file's take"
            + " up to "
            + Entry.MAX_ATTRIBUTE_BYTES);

    private final String text;

    Reason(String text) {
      this.text = text;
    }
  }

  private final Reason reason;
  private final String path;

  FsException(Reason reason, String path) {
    super(path + ": " + reason.text);
    this.reason = reason;
    this.path = path;
  }

  public Reason reason() {
    return reason;
  }

  /** The path that was refused. */
  public String path() {
    return path;
  }
}
