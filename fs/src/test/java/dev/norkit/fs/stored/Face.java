package dev.norkit.fs.stored;

import dev.norkit.chip.Flash;
import dev.norkit.fs.FileInfo;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.Volume;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** A store, a filesystem or a sector device, seen alike: as numbered items that can be written. */
sealed interface Face {
  enum Kind {
    STORE,
    FILESYSTEM,
    SECTORS;

    Face format(Flash flash) {
      return switch (this) {
        case STORE -> new Keys(Store.format(flash));
        case FILESYSTEM -> new Files(FlashFs.format(flash));
        case SECTORS -> new Sectors(SectorDevice.format(flash));
      };
    }

    Face mount(Flash flash) {
      return switch (this) {
        case STORE -> new Keys(Store.mount(flash));
        case FILESYSTEM -> new Files(FlashFs.mount(flash));
        case SECTORS -> new Sectors(SectorDevice.mount(flash));
      };
    }

    Face mountReadOnly(Flash flash) {
      return switch (this) {
        case STORE -> new Keys(Store.mountReadOnly(flash));
        case FILESYSTEM -> new Files(FlashFs.mountReadOnly(flash));
        case SECTORS -> new Sectors(SectorDevice.mountReadOnly(flash));
      };
    }
  }

  Volume volume();

  /** All that the volume holds: each name, with the {@link #summary} of its bytes. */
  SortedMap<String, String> contents();

  /** The item's name in {@link #contents}. */
  String name(int item);

  /** Writes an item, and returns the bytes that it now holds. */
  byte[] put(int item, byte[] data);

  void remove(int item);

  static String summary(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return String.format("%d B, CRC %08X", bytes.length, crc.getValue());
  }

  record Keys(Store store) implements Face {
    @Override
    public Volume volume() {
      return store.volume();
    }

    @Override
    public SortedMap<String, String> contents() {
      SortedMap<String, String> contents = new TreeMap<>();
      store.keys().forEach(key -> contents.put(key, summary(store.get(key).orElseThrow())));
      return contents;
    }

    @Override
    public String name(int item) {
      return "item" + item;
    }

    @Override
    public byte[] put(int item, byte[] data) {
      store.put(name(item), data);
      return data;
    }

    @Override
    public void remove(int item) {
      store.delete(name(item));
    }
  }

  record Files(FlashFs fs) implements Face {
    @Override
    public Volume volume() {
      return fs.volume();
    }

    /** An attribute follows its file's path after an @, and a stored time after a #. */
    @Override
    public SortedMap<String, String> contents() {
      SortedMap<String, String> contents = new TreeMap<>();
      collect("/", contents);
      return contents;
    }

    private void collect(String directory, SortedMap<String, String> contents) {
      for (FileInfo info : fs.list(directory)) {
        String path = directory + info.name();
        fs.attributes(path)
            .forEach((name, value) -> contents.put(path + "@" + name, summary(value)));
        info.modified().ifPresent(time -> contents.put(path + "#modified", time.toString()));
        contents.put(path, info.isDirectory() ? "directory" : summary(fs.readFile(path)));
        if (info.isDirectory()) {
          collect(path + "/", contents);
        }
      }
    }

    @Override
    public String name(int item) {
      return "/item" + item;
    }

    @Override
    public byte[] put(int item, byte[] data) {
      fs.writeFile(name(item), data);
      return data;
    }

    @Override
    public void remove(int item) {
      fs.delete(name(item));
    }
  }

  record Sectors(SectorDevice disk) implements Face {
    private static final byte[] ZEROS = new byte[SectorDevice.SECTOR_BYTES];

    @Override
    public Volume volume() {
      return disk.volume();
    }

    /** Sectors of zeros are left out. */
    @Override
    public SortedMap<String, String> contents() {
      SortedMap<String, String> contents = new TreeMap<>();
      contents.put("sectors", String.valueOf(disk.sectorCount()));
      byte[] sector = ZEROS.clone();
      for (int i = 0; i < disk.sectorCount(); i++) {
        disk.read(i, 1, sector, 0);
        if (!Arrays.equals(sector, ZEROS)) {
          contents.put(name(i), summary(sector));
        }
      }
      return contents;
    }

    @Override
    public String name(int item) {
      return "sector" + item;
    }

    @Override
    public byte[] put(int item, byte[] data) {
      byte[] sector = Arrays.copyOf(data, ZEROS.length);
      disk.write(item, 1, sector, 0);
      return sector;
    }

    @Override
    public void remove(int item) {
      disk.trim(item, 1);
    }
  }
}
