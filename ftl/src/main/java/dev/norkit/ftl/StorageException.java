package dev.norkit.ftl;

/** A volume could not do what was asked. The subclass says why. */
public abstract sealed class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private StorageException(String message) {
    super(message);
  }

  /** The change does not fit, and none of it was made. */
  public static final class Full extends StorageException {
    private static final long serialVersionUID = 1L;

    private final boolean canEverFit;

    public Full(long neededBytes, long availableBytes, long capacityBytes) {
      super(
          neededBytes > capacityBytes
              ? "the change takes " + neededBytes + " bytes; the volume holds " + capacityBytes
              : "the volume is full: the change takes "
                  + neededBytes
                  + " bytes and "
                  + Math.max(0, availableBytes)
                  + " are left");
      this.canEverFit = neededBytes <= capacityBytes;
    }

    /**
     * Whether the change would fit an empty volume. Of a file that is written in pieces, only the
     * piece that was refused counts.
     */
    public boolean canEverFit() {
      return canEverFit;
    }
  }

  /**
   * What was asked for fails its check. Other data can still be read, unless it is not known what
   * the damage has hit; then see {@link Volume#acceptLoss}.
   */
  public static final class Damaged extends StorageException {
    private static final long serialVersionUID = 1L;

    private final int address;

    public Damaged(Check.Damage damage) {
      super(damage.toString());
      this.address = damage.address();
    }

    /** The address of the record within the volume, or -1 if the record is gone. */
    public int address() {
      return address;
    }
  }

  /** The volume was mounted read-only, or has no sound block to spare. */
  public static final class ReadOnly extends StorageException {
    private static final long serialVersionUID = 1L;

    public ReadOnly(String reason) {
      super("the volume is read-only: " + reason);
    }
  }

  /** There is no volume yet: the flash is erased, or formatting was cut short. */
  public static final class Blank extends StorageException {
    private static final long serialVersionUID = 1L;

    public Blank(String message) {
      super(message);
    }
  }

  /** The flash holds something else, which may be another kind of norkit volume. */
  public static final class Foreign extends StorageException {
    private static final long serialVersionUID = 1L;

    public Foreign(String message) {
      super(message);
    }
  }

  /** A later release wrote the volume in a format that this one does not know. */
  public static final class NewerVersion extends StorageException {
    private static final long serialVersionUID = 1L;

    public NewerVersion(String message) {
      super(message);
    }
  }

  /** The volume was formatted for other blocks than those given. */
  public static final class WrongGeometry extends StorageException {
    private static final long serialVersionUID = 1L;

    public WrongGeometry(String message) {
      super(message);
    }
  }
}
