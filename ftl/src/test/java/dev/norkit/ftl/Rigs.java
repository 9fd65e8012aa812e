package dev.norkit.ftl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.ChipBuilder;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.TinyPart;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Chips, data and power-cut operations for the store's tests. Starvation is always on. */
public final class Rigs {
  public static final int KIB = 1024;

  public static final VolumeOptions FORMAT_1 = VolumeOptions.DEFAULT.withFormatVersion(1);

  private Rigs() {}

  public static Chip chip(String part) {
    return Chip.builder(Parts.named(part)).suspendStarvation(true).build();
  }

  public static ChipBuilder tinyBuilder(Geometry geometry) {
    return Chip.builder(TinyPart.of(geometry)).suspendStarvation(true);
  }

  public static Chip tiny(int blocks, int blockBytes) {
    return tinyBuilder(Geometry.uniform(blocks, blockBytes)).build();
  }

  /** Sixteen blocks of 64 KiB. */
  public static Flash standard(Chip m29w320db) {
    return m29w320db.flash().partition(64 * KIB, 1024 * KIB);
  }

  public static byte[] bytes(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }

  public static Store reboot(Chip chip) {
    chip.powerCycle();
    return Store.mount(chip.flash());
  }

  public static Map<String, byte[]> contents(Store store) {
    Map<String, byte[]> contents = new TreeMap<>();
    store.keys().forEach(key -> contents.put(key, store.get(key).orElseThrow()));
    return contents;
  }

  /** The contents, provided that no cut was taken for damage. */
  public static Map<String, byte[]> soundContents(Store store) {
    if (!store.volume().damageAtMount().isEmpty() || store.volume().isReadOnly()) {
      throw new IllegalStateException("read-only or damaged: " + store.volume().damageAtMount());
    }
    return contents(store);
  }

  /** Sweeps a store that is already on the chip. */
  public static PowerCuts<Store, Map<String, byte[]>> cuts(Chip chip) {
    return PowerCuts.on(chip, Store::mount, Rigs::soundContents)
        .refusedWhen(e -> e instanceof StorageException.Full);
  }

  /** Sweeps a store on failing blocks. It may turn read-only, and may report damage. */
  public static PowerCuts<Store, Map<String, byte[]>> cutsToTheEnd(Chip chip) {
    return PowerCuts.on(chip, Store::mount, Rigs::contents)
        .refusedWhen(
            e -> e instanceof StorageException.Full || e instanceof StorageException.ReadOnly);
  }

  public static Operation<Store, Map<String, byte[]>> put(String key, byte[] value) {
    return change(
        "put " + key + ", " + value.length + " B",
        // No free bytes is no promise, not even of an empty value: its key takes room.
        s ->
            refusableAbove(
                s.volume().freeBytes(), Math.max(1, value.length), () -> s.put(key, value)),
        m -> m.put(key, value));
  }

  public static Operation<Store, Map<String, byte[]>> delete(String key) {
    return change(
        "delete " + key, s -> refusableAbove(0, 0, () -> s.delete(key)), m -> m.remove(key));
  }

  /** Or a stuck volume would pass every sweep, by refusing everything. */
  private static void refusableAbove(long promised, int bytes, Runnable change) {
    try {
      change.run();
    } catch (StorageException.Full full) {
      throw bytes > promised ? full : new IllegalStateException("refused what was promised", full);
    }
  }

  public static Operation<Store, Map<String, byte[]>> change(
      String name, Consumer<Store> action, Consumer<Map<String, byte[]>> model) {
    return Operation.of(
        name,
        action::accept,
        before -> {
          Map<String, byte[]> after = new TreeMap<>(before);
          model.accept(after);
          return after;
        });
  }

  public static long erases(Chip chip) {
    return chip.counters().erases();
  }

  public static int max(List<Integer> counts) {
    return counts.stream().mapToInt(count -> count).max().orElseThrow();
  }

  public static double mean(List<Integer> counts) {
    return counts.stream().mapToInt(count -> count).average().orElseThrow();
  }

  /** Where some bytes first stand on a chip. */
  public static int find(Chip chip, byte[] pattern) {
    String cells = new String(chip.dump(), ISO_8859_1);
    int at = cells.indexOf(new String(pattern, ISO_8859_1));
    if (at < 0) {
      throw new AssertionError("the bytes are not on the chip");
    }
    return at;
  }
}
