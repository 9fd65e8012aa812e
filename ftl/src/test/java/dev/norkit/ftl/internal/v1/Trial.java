package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Failure;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** A small store and a workload, all drawn from one seed, for sweeping against a plain map. */
final class Trial {
  private static final List<Geometry> GEOMETRIES =
      List.of(
          Geometry.uniform(2, 1024),
          Geometry.uniform(3, 512),
          Geometry.uniform(4, 1024),
          Geometry.uniform(8, 512),
          Geometry.of(1024, 512, 512, 2048),
          Geometry.of(1024, 2048, 2048),
          Geometry.of(512, 2048),
          Geometry.of(2048, 2048, 1024, 512, 512));

  final Chip chip;
  final List<Operation<Store, Map<String, byte[]>>> operations = new ArrayList<>();

  /** The store after the workload, with no cut. */
  final VolumeStats uncut;

  private final SplittableRandom random;
  private final int largest;
  private final long seed;
  private final boolean failing;

  Trial(long seed, int length) {
    this.seed = seed;
    random = new SplittableRandom(seed);
    Geometry geometry = GEOMETRIES.get(random.nextInt(GEOMETRIES.size()));
    chip = Rigs.tinyBuilder(geometry).width(random.nextInt(3) == 0 ? Width.X8 : Width.X16).build();
    Store store = Store.format(chip.flash(), FORMAT_1);
    largest = (int) store.volume().capacityBytes() / 2 + 100;
    failing = geometry.blockCount() == 8 && random.nextBoolean();
    age(store, failing);
    if (failing) {
      int block = random.nextInt(8);
      Failure failure = Failure.values()[random.nextInt(Failure.values().length)];
      chip.failAt(block, (int) chip.eraseCount(block) + random.nextInt(2), failure);
    }
    chip.powerCycle();
    Chip copy = chip.fork();
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      steps.add(draw(failing ? largest / 8 : largest));
      operations.add(steps.get(i).operation);
    }
    Store plain = Store.mount(copy.flash());
    steps.forEach(step -> step.tryOn(plain));
    uncut = plain.volume().stats();
  }

  /** Stops, for some seeds, just before static data is due to move. */
  private void age(Store store, boolean roomy) {
    int fixed = random.nextInt(roomy ? largest / 4 : largest / 2);
    boolean tight = !roomy && seed % 3 == 0 && chip.part().geometry().blockCount() > 3;
    store.put("static", Rigs.bytes(seed, tight ? (int) store.volume().freeBytes() * 2 / 3 : fixed));
    if (random.nextBoolean()) {
      for (int i = random.nextInt(200); i > 0; i--) {
        draw(roomy ? largest / 8 : largest).tryOn(store);
      }
      return;
    }
    Chip scout = chip.fork();
    scout.powerCycle();
    Store ahead = Store.mount(scout.flash());
    int writes = 0;
    while (writes < 3000 && ahead.volume().stats().levellingBytes() == 0) {
      ahead.put("a", Rigs.bytes(writes++, 40));
    }
    for (int i = 0; i < writes - 3; i++) {
      store.put("a", Rigs.bytes(i, 40));
    }
  }

  PowerCuts<Store, Map<String, byte[]>> cuts() {
    // If cuts have used up the open block just as the only empty one fails, none is left to spare.
    return (failing ? Rigs.cutsToTheEnd(chip) : Rigs.cuts(chip)).seed(seed);
  }

  private record Step(Operation<Store, Map<String, byte[]>> operation, Consumer<Store> action) {
    void tryOn(Store store) {
      try {
        action.accept(store);
      } catch (StorageException.Full e) {
        // Refusals are part of the workload.
      }
    }
  }

  private Step draw(int most) {
    String key = key();
    String other = key();
    byte[] value = value(most);
    byte[] second = value(most);
    int offset = random.nextInt(most);
    long nanos = random.nextLong(20_000_000);
    return switch (random.nextInt(12)) {
      case 0 -> new Step(Rigs.delete(key), store -> store.delete(key));
      case 1 -> new Step(Operation.reboot(), store -> {});
      case 2 -> {
        Consumer<Store> idle = store -> store.volume().maintain(nanos);
        yield new Step(Operation.idle("idle " + nanos + " ns", idle::accept), idle);
      }
      case 3, 4 ->
          step(
              "write " + key + " at " + offset + ", " + value.length + " B",
              store -> store.write(key, offset, value, 0, value.length),
              map -> map.put(key, written(map.getOrDefault(key, new byte[0]), offset, value)));
      case 5, 6 ->
          step(
              "batch: delete b, put " + key + " and " + other,
              store -> store.batch(all -> all.delete("b").put(key, value).put(other, second)),
              map -> {
                map.remove("b");
                map.put(key, value);
                map.put(other, second);
              });
      default -> new Step(Rigs.put(key, value), store -> store.put(key, value));
    };
  }

  private static Step step(
      String name, Consumer<Store> action, Consumer<Map<String, byte[]>> model) {
    return new Step(Rigs.change(name, action, model), action);
  }

  private static byte[] written(byte[] old, int offset, byte[] data) {
    byte[] bytes =
        Arrays.copyOf(old, Math.max(old.length, data.length == 0 ? 0 : offset + data.length));
    if (data.length > 0) {
      System.arraycopy(data, 0, bytes, offset, data.length);
    }
    return bytes;
  }

  private String key() {
    return String.valueOf((char) ('a' + random.nextInt(5)));
  }

  /** Runs of FF hide how far a write got, and runs of zeros look like recovery's own words. */
  private byte[] value(int most) {
    byte[] value =
        Rigs.bytes(random.nextLong(), random.nextInt(random.nextInt(4) == 0 ? most : 40));
    if (value.length > 1 && random.nextInt(3) == 0) {
      byte filler = (byte) (random.nextInt(4) == 0 ? 0 : 0xFF);
      Arrays.fill(value, 0, value.length - 1, filler);
    }
    return value;
  }
}
