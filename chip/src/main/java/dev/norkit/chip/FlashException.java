package dev.norkit.chip;

/** The chip did not carry out a read, a program or an erase. The subclass says why. */
public abstract sealed class FlashException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int address;

  private FlashException(String problem, int address) {
    super(String.format("%s at 0x%X", problem, address));
    this.address = address;
  }

  /** The byte address on the whole chip, even where the call went through a partition. */
  public int address() {
    return address;
  }

  /** The block is protected, and nothing in it changed. */
  public static final class Protected extends FlashException {
    private static final long serialVersionUID = 1L;

    public Protected(String problem, int address) {
      super(problem, address);
    }
  }

  /** The chip reported an error, or the cells did not take the data. */
  public static sealed class Failed extends FlashException {
    private static final long serialVersionUID = 1L;

    public Failed(String problem, int address) {
      super(problem, address);
    }
  }

  /** A read met a write unit that error correction cannot repair, as a power cut may leave. */
  public static final class Unreadable extends Failed {
    private static final long serialVersionUID = 1L;

    public Unreadable(String problem, int address) {
      super(problem, address);
    }
  }

  /** The chip was still busy after the longest time that its datasheet allows. */
  public static final class TimedOut extends FlashException {
    private static final long serialVersionUID = 1L;

    public TimedOut(String problem, int address) {
      super(problem, address);
    }
  }
}
