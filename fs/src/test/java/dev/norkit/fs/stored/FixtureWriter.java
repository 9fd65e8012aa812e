package dev.norkit.fs.stored;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.powercut.TinyPart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.SortedMap;
import java.util.SplittableRandom;

/**
 * Writes a set of fixtures into the directory that its argument names. A release that brings a new
 * format runs it once, with that release's jar on the class path.
 */
final class FixtureWriter {
  private static final int KIB = 1024;
  private static final int BUSY_ITEMS = 4;
  private static final int MANY_ITEMS = 120;
  private static final Geometry EVEN = Geometry.uniform(6, 4 * KIB);

  private enum History {
    AGED(EVEN),
    FULL(EVEN),
    CUT(EVEN),
    RETIRED(EVEN),
    TWO_BLOCKS(Geometry.uniform(2, 8 * KIB)),
    UNEVEN(Geometry.of(16 * KIB, 8 * KIB, 8 * KIB, 32 * KIB)),
    /** Has more items than a checkpoint holds, so that the index is a tree. */
    MANY(Geometry.uniform(14, 16 * KIB)),
    /** Is written on flash with a write unit of 8 bytes. */
    WRITE_UNIT(EVEN);

    private final Geometry blocks;

    History(Geometry blocks) {
      this.blocks = blocks;
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final FlashChip chip;
  private final Face.Kind kind;
  private Face face;

  private FixtureWriter(Face.Kind kind, History history) {
    Geometry blocks = history.blocks;
    FlashPart part = history == History.WRITE_UNIT ? TinyPart.mcu(blocks) : TinyPart.of(blocks);
    this.chip = FlashChip.builder(part).faults(FaultLevel.TORN).build();
    this.kind = kind;
    this.face = kind.format(chip.flash());
  }

  public static void main(String[] args) throws IOException {
    Path directory = Files.createDirectories(Path.of(args[0]));
    for (Face.Kind kind : Face.Kind.values()) {
      for (History history : History.values()) {
        String name = (kind + "-" + history).toLowerCase(Locale.ROOT).replace('_', '-');
        new FixtureWriter(kind, history).write(history, directory.resolve(name));
      }
    }
  }

  /** Bytes that differ with the seed and the place, and still compress. */
  static byte[] data(int seed, int length) {
    byte[] data = new byte[length];
    for (int i = 0; i < length; i++) {
      data[i] = (byte) (1 + seed + i + i / 251);
    }
    return data;
  }

  private void write(History history, Path stem) throws IOException {
    if (face instanceof Face.Keys keys) {
      furnish(keys.store());
    } else if (face instanceof Face.Files files) {
      furnish(files.fs());
    } else {
      face.put(BUSY_ITEMS + 1, data(1, 512));
      face.put(BUSY_ITEMS + 2, data(2, 512));
    }
    if (history == History.RETIRED) {
      chip.failAt(2, 3, Failure.ERASE);
    }
    for (int i = 0; history == History.MANY && i < MANY_ITEMS; i++) {
      face.put(10 + 2 * i, data(i, 3));
    }
    churn(history == History.AGED ? 20_000 : 1500);
    if (history == History.FULL) {
      fill();
    }
    SortedMap<String, String> contents = face.contents();
    if (history == History.CUT) {
      cutAWrite();
    }
    chip.powerCycle();
    Fixture.write(stem, kind, chip, contents);
  }

  /** One of each thing that a store can hold. */
  private static void furnish(Store store) {
    store.put("empty", new byte[0]);
    store.put("größe/温度", data(1, 7));
    store.put("patched", data(2, 2100));
    store.write("patched", 1000, data(3, 50), 0, 50);
    store.put("deleted", data(4, 30));
    store.batch(all -> all.put("ssid", data(5, 12)).put("key", data(6, 32)).delete("deleted"));
  }

  /** One of each thing that a filesystem can hold. */
  private static void furnish(FlashFs fs) {
    fs.mkdirs("/etc/größe/温度");
    fs.writeFile("/etc/empty", new byte[0]);
    fs.writeFile("/draft", data(1, 2100));
    fs.writeFile("/deleted", data(2, 30));
    fs.begin().rename("/draft", "/etc/patched").delete("/deleted").commit();
    fs.setAttribute("/etc/patched", "owner", data(3, 9));
    fs.setModified("/etc/patched", Instant.parse("2024-02-29T12:34:56.789Z"));
    try (FlashFile file = fs.open("/etc/patched", OpenMode.WRITE)) {
      file.seek(1000);
      file.write(data(4, 50));
      file.truncate(2000);
    }
    try (FlashFile file = fs.open("/sparse", OpenMode.CREATE, OpenMode.WRITE)) {
      file.seek(100_000);
      file.write(data(5, 10));
    }
    try (FlashFile file = fs.open("/log", OpenMode.CREATE, OpenMode.APPEND)) {
      for (int line = 0; line < 10; line++) {
        file.write(data(line, 21));
        file.sync();
      }
      file.dropFront(50);
    }
  }

  /** Rewrites and removes a few items, with idle time and reboots between. */
  private void churn(int steps) {
    for (int step = 0; step < steps; step++) {
      int item = step % BUSY_ITEMS;
      face.put(item, data(step, 1 + random.nextInt(300)));
      if (step < steps - BUSY_ITEMS && random.nextInt(10) == 0) {
        face.remove(item);
      }
      if (step % 50 == 0) {
        face.volume().maintain(20_000_000);
      }
      if (step % 400 == 0) {
        chip.powerCycle();
        face = kind.mount(chip.flash());
      }
    }
  }

  private void fill() {
    if (face instanceof Face.Sectors sectors) {
      for (int sector = 0; sector < sectors.disk().sectorCount(); sector++) {
        face.put(sector, data(sector, 512));
      }
      return;
    }
    for (int item = BUSY_ITEMS, length = 700; length > 0; item++) {
      try {
        face.put(item, data(item, length));
      } catch (StorageException.Full full) {
        length /= 2;
      }
    }
  }

  private void cutAWrite() {
    face.volume().maintain(1_000_000_000);
    chip.cutAt(chip.cutPoints() + 40);
    try {
      face.put(0, data(99, 300));
    } catch (PowerCut expected) {
      return;
    }
    throw new IllegalStateException("the write ended before the cut");
  }
}
