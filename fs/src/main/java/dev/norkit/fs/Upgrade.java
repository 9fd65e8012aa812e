package dev.norkit.fs;

import static dev.norkit.ftl.SectorDevice.SECTOR_BYTES;

import dev.norkit.chip.Flash;
import dev.norkit.fs.internal.Entry;
import dev.norkit.fs.internal.MemoryFlash;
import dev.norkit.fs.internal.SparseCopy;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.Volume;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeOptions;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Copies a volume of any kind into format 2. */
public final class Upgrade {
  private final Flash source;
  private final VolumeKind kind;
  private final VolumeOptions options;
  private final SparseCopy sparse = new SparseCopy();

  private Upgrade(MemoryFlash source) {
    CRC32 contents = new CRC32();
    contents.update(source.bytes());
    this.source = source;
    this.options =
        VolumeOptions.DEFAULT.withFormatVersion(2).withVolumeId((int) contents.getValue());
    // Where there is no volume, a mount as any kind will say what there is instead.
    this.kind =
        VolumeInfo.find(source.bytes()).stream()
            .filter(volume -> volume.offset() == 0)
            .map(VolumeInfo::kind)
            .findFirst()
            .orElse(VolumeKind.OBJECTS);
  }

  /**
   * Formats {@code to} as format 2, and fills it with all that the volume on {@code from} holds.
   * The two may differ in size, blocks and family, and {@code to} keeps its own erase counts.
   *
   * <p>A filesystem keeps its times and attributes, but not its {@link FileInfo#id}s. A sector
   * device keeps its number of sectors, and there must be room for them all, written or not. Any
   * run of 128 zeros or more becomes a hole.
   *
   * <p>The copy is rehearsed first, with both flashes in memory, so a refusal changes nothing. A
   * cut leaves on {@code to} a volume that may mount and yet lack data: keep {@code from} until the
   * call has returned, and call it again after a cut. The two may be the same flash only where no
   * cut can happen, as in an image.
   *
   * @throws StorageException.Full having changed nothing, if the data would not fit
   * @throws StorageException.Damaged having changed nothing, if damage may have touched any data
   * @throws StorageException having changed nothing, if {@code from} holds no volume
   * @throws IllegalArgumentException if the blocks of {@code to} are too few or too small
   */
  public static void copy(Flash from, Flash to) {
    Upgrade upgrade = new Upgrade(new MemoryFlash(from));
    upgrade.rehearse(new MemoryFlash(to));
    upgrade.copyTo(to);
  }

  private void rehearse(Flash target) {
    copyTo(target);
    if (kind == VolumeKind.SECTORS) {
      writeEverySector(SectorDevice.mount(target));
    }
  }

  /** Every other sector goes first, so that no neighbours share a record. */
  private static void writeEverySector(SectorDevice disk) {
    byte[] data = new byte[SECTOR_BYTES];
    Arrays.fill(data, (byte) 1);
    for (int first = 0; first < 2; first++) {
      for (int sector = first; sector < disk.sectorCount(); sector += 2) {
        disk.write(sector, 1, data, 0);
      }
    }
  }

  private void copyTo(Flash target) {
    switch (kind) {
      case STORE -> copyKeys(Store.mountReadOnly(source), target);
      case FILESYSTEM -> copyFiles(FlashFs.mountReadOnly(source), target);
      default -> copyObjects(ObjectLog.mountReadOnly(source, kind), target);
    }
  }

  /** Damage that belongs to nobody and that mounting did not meet is in data that is dead. */
  private static void requireSound(Volume volume) {
    Stream.concat(
            volume.check().damage().stream().filter(damage -> damage.owner() != null),
            volume.damageAtMount().stream())
        .findFirst()
        .ifPresent(
            damage -> {
              throw new StorageException.Damaged(damage);
            });
  }

  private void copyObjects(ObjectLog old, Flash target) {
    requireSound(old);
    ObjectLog log = ObjectLog.format(target, kind, options);
    Batch batch = new Batch();
    for (int id : old.ids()) {
      int end =
          sparse.copy(
              old.size(id),
              (at, data, offset, length) -> old.read(id, at, data, offset, length),
              (at, data, offset, length) ->
                  log.commit(batch.clear().write(id, at, data, offset, length)));
      if (end < old.size(id)) {
        log.commit(batch.clear().resize(id, old.size(id)));
      }
    }
  }

  private void copyKeys(Store old, Flash target) {
    requireSound(old.volume());
    Store store = Store.format(target, options);
    for (String key : old.keys()) {
      int size = old.size(key);
      int end =
          sparse.copy(
              size,
              (at, data, offset, length) -> old.read(key, at, data, offset, length),
              (at, data, offset, length) -> store.write(key, at, data, offset, length));
      if (size == 0) {
        store.put(key, new byte[0]);
      } else if (end < size) {
        store.write(key, size - 1, new byte[1], 0, 1);
      }
    }
  }

  private void copyFiles(FlashFs old, Flash target) {
    requireSound(old.volume());
    FlashFs fs = FlashFs.format(target, options);
    copyTimeAndAttributes(old, fs, "/");
    Deque<String> directories = new ArrayDeque<>(List.of("/"));
    while (!directories.isEmpty()) {
      String directory = directories.remove();
      for (FileInfo info : old.list(directory)) {
        String path = directory + info.name();
        if (info.isDirectory()) {
          fs.mkdir(path);
          directories.add(path + "/");
        } else {
          copyFile(old, fs, path);
        }
        copyTimeAndAttributes(old, fs, path);
      }
    }
    if (old.keepsTimes()) {
      // Last, or the copying would stamp everything with the present time.
      fs.edit(edit -> edit.update("/", Entry::keepingTimes));
    }
  }

  private void copyFile(FlashFs old, FlashFs fs, String path) {
    try (FlashFile in = old.open(path);
        FlashFile out = fs.open(path, OpenMode.CREATE_NEW)) {
      sparse.copy(
          (int) in.size(),
          (at, data, offset, length) -> in.read(data, offset, length),
          (at, data, offset, length) -> {
            out.seek(at);
            out.write(data, offset, length);
          });
      out.truncate(in.size());
    }
  }

  private static void copyTimeAndAttributes(FlashFs old, FlashFs fs, String path) {
    old.attributes(path).forEach((name, value) -> fs.setAttribute(path, name, value));
    old.stat(path).modified().ifPresent(time -> fs.setModified(path, time));
  }
}
