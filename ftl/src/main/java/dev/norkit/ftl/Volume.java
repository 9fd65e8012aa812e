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

  /** Wear, memory and where the programmed bytes went. */
  VolumeStats stats();

  /** The damage that mounting came across. It reads headers only; {@link #check} reads all. */
  List<Check.Damage> damageAtMount();

  /** Reads and checks every record, after waiting for any background erase. No data changes. */
  Check check();
}
