package dev.norkit.fs;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.TinyPart;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Chips and data for the filesystem's tests. Starvation is always on. */
final class Rigs {
  static final int KIB = 1024;

  static final VolumeOptions FORMAT_1 = VolumeOptions.DEFAULT.withFormatVersion(1);

  private Rigs() {}

  static Chip chip(String part) {
    return Chip.builder(Parts.named(part)).suspendStarvation(true).build();
  }

  static Chip tiny(int blocks, int blockBytes) {
    return Chip.builder(TinyPart.of(Geometry.uniform(blocks, blockBytes)))
        .suspendStarvation(true)
        .build();
  }

  /** Sixteen blocks of 64 KiB. */
  static Flash standard(Chip m29w320db) {
    return m29w320db.flash().partition(64 * KIB, 1024 * KIB);
  }

  static byte[] bytes(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  static FlashFs reboot(Chip chip) {
    chip.powerCycle();
    return FlashFs.mount(chip.flash());
  }

  /** Every file by path, every directory by path and a slash, and every attribute after an @. */
  static Map<String, byte[]> contents(FlashFs fs) {
    if (!fs.volume().damageAtMount().isEmpty()) {
      throw new IllegalStateException("damaged: " + fs.volume().damageAtMount());
    }
    Map<String, byte[]> contents = new TreeMap<>();
    collect(fs, "", contents);
    return contents;
  }

  private static void collect(FlashFs fs, String directory, Map<String, byte[]> contents) {
    for (FileInfo info : fs.list(directory)) {
      String path = directory + info.name();
      fs.attributes(path).forEach((name, value) -> contents.put(path + "@" + name, value));
      if (info.isDirectory()) {
        contents.put(path + "/", new byte[0]);
        collect(fs, path + "/", contents);
      } else {
        contents.put(path, fs.readFile(path));
      }
    }
  }

  /** Sweeps a filesystem that is already on the chip. */
  static PowerCuts<FlashFs, Map<String, byte[]>> cuts(Chip chip) {
    chip.powerCycle();
    return PowerCuts.on(chip, FlashFs::mount, Rigs::contents);
  }
}
