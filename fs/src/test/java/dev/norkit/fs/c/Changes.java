package dev.norkit.fs.c;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;

/** Random changes of every kind that leaves its own trace on flash. */
final class Changes {
  /** The first two have the same hash, and so share a row of slots. */
  static final List<String> NAMES = names();

  private static final List<String> DIRECTORIES = List.of("", "", "", "/d", "/d/e", "/f");

  private final SplittableRandom random;
  private final int nameCount;
  private final int largestBytes;

  Changes(SplittableRandom random, int volumeBytes) {
    this.random = random;
    this.nameCount = 4 + random.nextInt(Math.min(NAMES.size() - 4, volumeBytes / 400));
    this.largestBytes = Math.min(volumeBytes / 8, 6000);
  }

  private static List<String> names() {
    Map<Long, String> byHash = new HashMap<>();
    List<String> names = new ArrayList<>();
    for (int n = 0; names.isEmpty(); n++) {
      String name = Integer.toString(n * 7919, 36);
      CRC32C crc = new CRC32C();
      crc.update(name.getBytes(UTF_8));
      String twin = byHash.put(crc.getValue() & 0x7FFFFF, name);
      if (twin != null) {
        names.addAll(List.of(twin, name, "größe", "a name that is compared in pieces"));
      }
    }
    for (int n = names.size(); n < 200; n++) {
      names.add(n % 16 == 0 ? (n + "long".repeat(64)).substring(0, 255) : "n" + n);
    }
    return names;
  }

  void make(Store store) {
    String key = name();
    byte[] data = data();
    switch (random.nextInt(8)) {
      case 0 -> store.delete(key);
      case 1, 2 -> store.write(key, random.nextInt(2 * largestBytes), data, 0, data.length);
      case 3 ->
          store.batch(
              batch -> batch.put(key, data).delete(name()).put(directory() + "/key", data()));
      default -> store.put(key, data);
    }
  }

  void make(FlashFs fs) {
    String path = path();
    switch (random.nextInt(16)) {
      case 0 -> fs.mkdirs(directory() + "/" + (random.nextInt(4) == 0 ? name() : "d"));
      case 1 -> fs.delete(path);
      case 2 -> fs.rename(random.nextInt(6) == 0 ? "/d" : path, path());
      case 3 -> fs.setAttribute(path, "a" + random.nextInt(3), bytes(random.nextInt(256)));
      case 4 -> fs.setModified(path, Instant.ofEpochMilli(random.nextLong(1L << 41)));
      case 5 -> fs.begin().writeFile(path, data()).writeFile(path(), data()).commit();
      case 6, 7, 8 -> edit(fs, path);
      case 9, 10 -> appendToRing(fs);
      default -> fs.writeFile(path, data());
    }
  }

  private void edit(FlashFs fs, String path) {
    OpenMode mode = random.nextInt(5) == 0 ? OpenMode.TRUNCATE : OpenMode.CREATE;
    FlashFile file = fs.open(path, OpenMode.CREATE, mode);
    try {
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        long at = random.nextLong(file.size() + largestBytes);
        switch (random.nextInt(6)) {
          case 0 -> file.truncate(at);
          case 1 -> file.dropFront(at / 4);
          default -> {
            file.seek(at);
            file.write(data());
          }
        }
      }
      file.close();
    } catch (StorageException refused) {
      file.abandon();
    }
  }

  /** Now and then it leaps over a large hole, so that its positions go round. */
  private void appendToRing(FlashFs fs) {
    FlashFile ring = fs.open("/ring", OpenMode.CREATE);
    try {
      ring.seek(ring.size() + (random.nextInt(4) == 0 ? Integer.MAX_VALUE / 2 : 0));
      ring.write(data());
      ring.dropFront(Math.max(0, ring.size() - largestBytes));
      ring.close();
    } catch (StorageException refused) {
      ring.abandon();
    }
  }

  private String directory() {
    return DIRECTORIES.get(random.nextInt(DIRECTORIES.size()));
  }

  private String path() {
    return directory() + "/" + name();
  }

  private String name() {
    return NAMES.get(random.nextInt(random.nextInt(4) == 0 ? 4 : nameCount));
  }

  private byte[] data() {
    return bytes(random.nextInt(random.nextInt(8) == 0 ? largestBytes : 40));
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
