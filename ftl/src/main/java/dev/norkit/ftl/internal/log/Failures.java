package dev.norkit.ftl.internal.log;

/** The ways in which the lower layers give up. The engine turns them into the API's errors. */
public final class Failures {
  private Failures() {}

  /** A program failed. The segment has been marked, and if it was the head it is closed. */
  public static final class ProgramFailed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ProgramFailed(Throwable cause) {
      super(cause);
    }
  }

  /** The next record does not fit the head. Nothing that counts was written. */
  public static final class HeadFull extends RuntimeException {
    private static final long serialVersionUID = 1L;

    HeadFull() {
      super(null, null, false, false);
    }
  }

  /** Collection cannot make the room that was asked for. */
  public static final class NoRoom extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NoRoom() {
      super(null, null, false, false);
    }
  }

  /** What a range of keys holds cannot be read. */
  public static final class Unsound extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The address of the record, or -1 if it is gone. */
    public final int address;

    public final long from;
    public final long to;

    /** Whether the record is a node of the tree. Otherwise it is data. */
    public final boolean inIndex;

    public Unsound(int address, long from, long to, boolean inIndex) {
      this.address = address;
      this.from = from;
      this.to = to;
      this.inIndex = inIndex;
    }
  }
}
