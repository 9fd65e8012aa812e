package dev.norkit.fs.c;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.FsException;
import dev.norkit.fs.life.Chips;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.Volume;
import dev.norkit.ftl.VolumeOptions;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.SplittableRandom;

/** A chip drawn from a seed, on which the Java store lives a hard life. */
final class Device {
  static final VolumeOptions FORMAT_2 = VolumeOptions.DEFAULT.withFormatVersion(2);

  /** A dump of just the volume's blocks, and what the Java store finds there. */
  record Sight(Dump dump, Map<String, String> contents) {}

  final FlashChip chip;
  final SplittableRandom random;
  private final String name;
  private final boolean isStore;
  private final Changes changes;
  private int sizeBytes;
  private int nextSizeBytes;
  private Volume volume;
  private Runnable change;

  Device(int seed) {
    random = new SplittableRandom(seed);
    Chips.Kind kind = Chips.Kind.values()[seed % Chips.Kind.values().length];
    Geometry geometry = map(kind.blockBytes);
    chip = Chips.of(kind, geometry, seed);
    isStore = random.nextInt(3) == 0;
    name = "seed " + seed + ": " + (isStore ? "store" : "files") + " on " + kind + ", " + geometry;
    sizeBytes = nextSizeBytes = geometry.sizeBytes();
    changes = new Changes(random, sizeBytes);
    if (isStore) {
      Store.format(chip.flash(), FORMAT_2);
    } else if (random.nextInt(4) == 0) {
      FlashFs.formatWithTimes(chip.flash(), FORMAT_2);
    } else {
      FlashFs.format(chip.flash(), FORMAT_2);
    }
    if (geometry.blockCount() > 4 && random.nextInt(4) == 0) {
      Failure failure = Failure.values()[random.nextInt(Failure.values().length)];
      chip.failAt(random.nextInt(3), 2 + random.nextInt(3), failure);
    }
  }

  private Geometry map(int blockBytes) {
    int[] sizes = new int[2 + random.nextInt(random.nextBoolean() ? 3 : 10)];
    int least = blockBytes << random.nextInt(3);
    boolean even = random.nextBoolean();
    for (int block = 0; block < sizes.length; block++) {
      sizes[block] = even ? least : least + 64 * random.nextInt(least / 64);
    }
    return Geometry.of(sizes);
  }

  /** Makes a change, does some housekeeping or boots again. One step in twenty may be cut. */
  void step() {
    chip.cutAt(random.nextInt(20) == 0 ? chip.cutPoints() + random.nextInt(40) : -1);
    try {
      int choice = random.nextInt(400);
      if (volume == null || choice < 8) {
        boot();
      } else if (choice < 30) {
        volume.maintain(random.nextInt(20_000_000));
      } else if (choice == 30) {
        volume.wipe();
      } else if (choice < 34) {
        resize();
      } else {
        change.run();
      }
    } catch (StorageException.Full | StorageException.ReadOnly | FsException refused) {
      // Refusals are part of life.
    } catch (PowerCut cut) {
      volume = null;
      chip.powerOn();
    } finally {
      chip.cutAt(-1);
    }
  }

  void boot() {
    volume = null;
    chip.powerCycle();
    try {
      mount(chip.flash().partition(0, sizeBytes));
    } catch (StorageException.WrongGeometry resized) {
      sizeBytes = nextSizeBytes;
      mount(chip.flash().partition(0, sizeBytes));
    }
  }

  private void mount(Flash flash) {
    if (isStore) {
      Store store = Store.mount(flash);
      volume = store.volume();
      change = () -> changes.make(store);
    } else {
      FlashFs fs = FlashFs.mount(flash);
      fs.useClock(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
      volume = fs.volume();
      change = () -> changes.make(fs);
    }
  }

  private void resize() {
    volume = null;
    chip.powerCycle();
    Geometry geometry = chip.flash().geometry();
    int last = 1 + random.nextInt(geometry.blockCount() - 1);
    nextSizeBytes = geometry.blockStart(last) + geometry.blockSize(last);
    try {
      ObjectLog.resize(chip.flash(), nextSizeBytes);
    } catch (IllegalArgumentException tooFewSegments) {
      nextSizeBytes = sizeBytes;
    }
  }

  /** What a boot would find if the power went now, on a copy of the chip. */
  Sight afterCut() {
    FlashChip copy = chip.fork();
    copy.powerCycle();
    try {
      return sight(new Dump(copy.flash().partition(0, sizeBytes)));
    } catch (StorageException.WrongGeometry resized) {
      return sight(new Dump(copy.flash().partition(0, nextSizeBytes)));
    }
  }

  private Sight sight(Dump dump) {
    return new Sight(
        dump,
        isStore
            ? Contents.of(Store.mountReadOnly(dump))
            : Contents.of(FlashFs.mountReadOnly(dump)));
  }

  @Override
  public String toString() {
    return name;
  }
}
