package dev.norkit.fs.life;

import dev.norkit.chip.Flash;
import dev.norkit.fs.FileInfo;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.fs.Transaction;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.Volume;
import dev.norkit.ftl.VolumeOptions;
import java.util.Map;
import java.util.TreeMap;

/** A store or a filesystem, behind the operations that both have. */
public interface Subject {
  VolumeOptions SMALLEST = VolumeOptions.DEFAULT.withRamBytes(4096).withFormatVersion(2);

  static Subject format(boolean files, Flash flash) {
    return files
        ? new Files(FlashFs.format(flash, SMALLEST))
        : new Keys(Store.format(flash, SMALLEST));
  }

  static Subject mount(boolean files, Flash flash) {
    return files
        ? new Files(FlashFs.mount(flash, SMALLEST))
        : new Keys(Store.mount(flash, SMALLEST));
  }

  Volume volume();

  Map<String, byte[]> contents();

  /** Null if there is no such name. */
  byte[] get(String name);

  void put(String name, byte[] value);

  void write(String name, int offset, byte[] data);

  void delete(String name);

  /** Deletes one name and sets two others, all at once. */
  void swap(String deleted, String first, String second, byte[] value);

  /** Keys of a store. */
  record Keys(Store store) implements Subject {
    @Override
    public Volume volume() {
      return store.volume();
    }

    @Override
    public Map<String, byte[]> contents() {
      Map<String, byte[]> contents = new TreeMap<>();
      store.keys().forEach(key -> contents.put(key, get(key)));
      return contents;
    }

    @Override
    public byte[] get(String name) {
      return store.get(name).orElse(null);
    }

    @Override
    public void put(String name, byte[] value) {
      store.put(name, value);
    }

    @Override
    public void write(String name, int offset, byte[] data) {
      store.write(name, offset, data, 0, data.length);
    }

    @Override
    public void delete(String name) {
      store.delete(name);
    }

    @Override
    public void swap(String deleted, String first, String second, byte[] value) {
      store.batch(all -> all.delete(deleted).put(first, value).put(second, value));
    }
  }

  /** Files in the root of a filesystem. */
  record Files(FlashFs fs) implements Subject {
    @Override
    public Volume volume() {
      return fs.volume();
    }

    @Override
    public Map<String, byte[]> contents() {
      Map<String, byte[]> contents = new TreeMap<>();
      for (FileInfo file : fs.list("/")) {
        contents.put(file.name(), fs.readFile(file.name()));
      }
      return contents;
    }

    @Override
    public byte[] get(String name) {
      return fs.exists(name) ? fs.readFile(name) : null;
    }

    @Override
    public void put(String name, byte[] value) {
      fs.writeFile(name, value);
    }

    /** Every other byte first, which soon fills the buffer with pieces, and then all of them. */
    @Override
    public void write(String name, int offset, byte[] data) {
      FlashFile file = fs.open(name, OpenMode.CREATE);
      for (int at = 0; data.length % 4 == 0 && at < Math.min(100, data.length); at += 2) {
        file.seek(offset + at);
        file.write(data, at, 1);
      }
      file.seek(offset);
      file.write(data);
      file.close();
    }

    @Override
    public void delete(String name) {
      if (fs.exists(name)) {
        fs.delete(name);
      }
    }

    @Override
    public void swap(String deleted, String first, String second, byte[] value) {
      Transaction all = fs.begin();
      if (fs.exists(deleted)) {
        all.delete(deleted);
      }
      all.writeFile(first, value).writeFile("new", value).rename("new", second).commit();
    }

    /** Appends, and drops from the front in the same sync. */
    void turnRing(String name, byte[] data, int dropped) {
      FlashFile file = fs.open(name, OpenMode.CREATE, OpenMode.APPEND);
      file.write(data);
      file.dropFront(dropped);
      file.close();
    }

    void truncate(String name, int size) {
      FlashFile file = fs.open(name, OpenMode.CREATE);
      file.truncate(size);
      file.close();
    }
  }
}
