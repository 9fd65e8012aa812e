package dev.norkit.ftl;

import dev.norkit.chip.Flash;
import java.util.Objects;

/**
 * A disk of 512-byte sectors, for FAT and the like. A sector that was trimmed or never written
 * reads as zeros.
 *
 * <p>There is no cache: writes and trims are permanent when they return. A cut leaves each sector
 * old or new, and the new ones of a write come first. Arrays stay the caller's.
 */
public final class SectorDevice {
  public static final int SECTOR_BYTES = 512;

  /** The one object, which is as large as the disk. */
  private static final int DISK = 1;

  private final ObjectLog log;
  private final Batch batch = new Batch();

  private SectorDevice(ObjectLog log) {
    this.log = log;
    log.nameOwners((id, offset) -> "sector " + offset / SECTOR_BYTES);
  }

  /**
   * Makes a disk of zeros; see {@link ObjectLog#format}. An eighth of the volume is kept back, so
   * that collection stays quick on a full disk and blocks can fail.
   */
  public static SectorDevice format(Flash flash) {
    return format(flash, VolumeOptions.DEFAULT);
  }

  public static SectorDevice format(Flash flash, VolumeOptions options) {
    ObjectLog log = ObjectLog.format(flash, VolumeKind.SECTORS, options);
    long sectors = log.capacityFor(SECTOR_BYTES) * 7 / 8;
    if (sectors == 0) {
      throw new IllegalArgumentException(flash.geometry() + " has no room for a sector");
    }
    log.commit(new Batch().resize(DISK, (int) sectors * SECTOR_BYTES));
    return new SectorDevice(log);
  }

  /** Opens a disk; see {@link ObjectLog#mount}. */
  public static SectorDevice mount(Flash flash) {
    return mount(flash, VolumeOptions.DEFAULT);
  }

  public static SectorDevice mount(Flash flash, VolumeOptions options) {
    return open(ObjectLog.mount(flash, VolumeKind.SECTORS, options));
  }

  /** Opens a disk and never writes to it. */
  public static SectorDevice mountReadOnly(Flash flash) {
    return mountReadOnly(flash, VolumeOptions.DEFAULT);
  }

  public static SectorDevice mountReadOnly(Flash flash, VolumeOptions options) {
    return open(ObjectLog.mountReadOnly(flash, VolumeKind.SECTORS, options));
  }

  private static SectorDevice open(ObjectLog log) {
    if (log.damageAtMount().isEmpty() && log.size(DISK) == 0) {
      throw new StorageException.Blank("formatting was cut short; format the volume again");
    }
    return new SectorDevice(log);
  }

  /** Wear, idle time and checks. */
  public Volume volume() {
    return log;
  }

  public int sectorCount() {
    return log.size(DISK) / SECTOR_BYTES;
  }

  /**
   * Reads {@code count} sectors.
   *
   * @throws StorageException.Damaged if one fails its check
   */
  public void read(int sector, int count, byte[] buffer, int offset) {
    Objects.checkFromIndexSize(sector, count, sectorCount());
    log.read(DISK, sector * SECTOR_BYTES, buffer, offset, count * SECTOR_BYTES);
  }

  /** Writes {@code count} sectors. */
  public void write(int sector, int count, byte[] data, int offset) {
    Objects.checkFromIndexSize(sector, count, sectorCount());
    int length = count * SECTOR_BYTES;
    Objects.checkFromIndexSize(offset, length, data.length);
    int step = Math.max(SECTOR_BYTES, log.recordBytes());
    for (int done = 0; done < length; done += step) {
      int at = sector * SECTOR_BYTES + done;
      log.commit(batch.clear().write(DISK, at, data, offset + done, Math.min(step, length - done)));
    }
  }

  /** Declares sectors unused, so that collection no longer copies them. */
  public void trim(int sector, int count) {
    Objects.checkFromIndexSize(sector, count, sectorCount());
    log.commit(batch.clear().zero(DISK, sector * SECTOR_BYTES, count * SECTOR_BYTES));
  }

  /** Returns once all earlier writes are permanent, which they already are. */
  public void sync() {}
}
