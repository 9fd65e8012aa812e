package dev.norkit.ftl;

import java.util.List;

/** The care of a mounted volume, whatever it holds. There is no unmount: drop the object. */
public sealed interface Volume permits ObjectLog {
  /**
   * Uses idle time to collect, level and erase, so that later writes need not. It returns when
   * there is nothing to do or the budget is spent, and overruns it by a millisecond at most unless
   * a block fails. A cut meanwhile loses nothing.
   *
   * @return whether all work is done
   */
  boolean maintain(long budgetNanos);

  /**
   * How much more is sure to fit: as one value or file of any name, or as several of 4 KiB or more
   * with names of up to 24 bytes. It reads no flash.
   */
  long freeBytes();

  /** What {@link #freeBytes} would be if the volume were empty. */
  long capacityBytes();

  /** Whether writes are refused, by request or because too many blocks have failed. */
  boolean isReadOnly();

  /** Wear, memory and where the programmed bytes went. In format 2 it reads the whole index. */
  VolumeStats stats();

  /** As {@link #stats}, but it never touches the flash, and its three lists may be empty. */
  default VolumeStats quickStats() {
    return stats();
  }

  /** The damage that mounting came across. It reads little; {@link #check} reads all. */
  List<Check.Damage> damageAtMount();

  /** Reads and checks every record, after waiting for any background erase. No data changes. */
  Check check();

  /** The version of the format on flash: 1 or 2. */
  default int formatVersion() {
    return 1;
  }

  /**
   * Gives up what damage has destroyed, so that the rest can be used. Until then, reads and writes
   * that the damage might affect throw {@link StorageException.Damaged}. Afterwards an older value
   * may show, or something deleted, and what has lost its name appears as {@code #lost-N}.
   *
   * <p>It reads the whole volume, with memory beyond the budget. On a read-only mount it lasts only
   * for that mount, and gives no new names. Format 1 accepts every loss unasked.
   */
  default void acceptLoss() {}

  /**
   * Removes every trace of what has been deleted or overwritten, which costs each segment an erase
   * or two. After a cut, the next writable mount finishes the wipe.
   *
   * @return false if a block would take neither an erase nor zeros, so that it may keep old data
   * @throws UnsupportedOperationException on format 1
   */
  default boolean wipe() {
    throw new UnsupportedOperationException("wiping needs format 2; upgrade the volume");
  }
}
