package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;
import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "8 8",
        "16 8",
        "8 32",
        "32 64",
        "64 64",
        "16 8 8",
        "8 8 32",
        "16 8 8 32",
        "32 8 8 16",
        "32 64 64",
        "8 8 32 64",
        "8 8 32 64 64 64",
        "16 8 8 32 64 64 64",
        "64 64 64 32 8"
      })
  void anyRunOfBlocksKeepsItsPromisesWhenFull(String kibs) {
    int[] sizes = Arrays.stream(kibs.split(" ")).mapToInt(k -> KIB * Integer.parseInt(k)).toArray();
    int largest = Arrays.stream(sizes).max().orElseThrow();
    Chip chip = Rigs.tinyBuilder(Geometry.of(sizes)).build();
    Store store = Store.format(chip.flash(), FORMAT_1);
    int free = (int) store.volume().freeBytes();
    assertThat(free).isGreaterThanOrEqualTo((Arrays.stream(sizes).sum() - largest) * 3 / 4);
    store.put("n".repeat(255), bytes(0, free));
    store.delete("n".repeat(255));

    store.put("k0", bytes(0, Math.min(free, largest / 8)));
    List<String> keys = fill(store, 500);
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 200; i++) {
      String key = i % 5 == 0 ? "k0" : keys.get(random.nextInt(keys.size()));
      byte[] value = bytes(i, store.size(key));
      chip.cutAt(i % 7 == 3 ? chip.cutPoints() + random.nextInt(2 << i % 15) : Long.MAX_VALUE);
      try {
        store.put(key, value);
      } catch (PowerCut cut) {
        chip.powerOn();
        store = Store.mount(chip.flash());
        store.put(key, value);
      }
      assertThat(store.get(key).orElseThrow()).isEqualTo(value);
    }
    assertThat(store.volume().check().damage()).isEmpty();
  }

  /** Adds values of some size and then tiny ones, until refused. */
  private static List<String> fill(Store store, int size) {
    List<String> keys = new ArrayList<>();
    for (int length : new int[] {size, 1}) {
      try {
        while (true) {
          String key = "k" + (keys.size() + 1);
          store.put(key, bytes(keys.size(), length));
          keys.add(key);
        }
      } catch (StorageException.Full full) {
        assertThat(store.volume().freeBytes()).isLessThan(length);
      }
    }
    return keys;
  }

  @Test
  void promisedSpaceFitsInSixKibValuesWhichCanBeOverwritten() {
    Chip chip = Rigs.chip("M29F200B");
    Store store = Store.format(chip.flash(), FORMAT_1);
    for (long left = store.volume().freeBytes(); left > 0; left -= 6 * KIB) {
      store.put("value " + store.keys().size(), bytes(left, (int) Math.min(left, 6 * KIB)));
    }
    for (int i = 0; i < 1000; i++) {
      store.put("value 3", bytes(i, 6 * KIB));
    }
    assertThat(Rigs.reboot(chip).get("value 3").orElseThrow()).isEqualTo(bytes(999, 6 * KIB));
  }

  @Test
  void deletingManySmallValuesGivesBackAllTheirSpace() {
    Store store = Store.format(Rigs.tiny(4, 4 * KIB).flash(), FORMAT_1);
    int free = (int) store.volume().freeBytes();
    fill(store, 2).forEach(store::delete);
    assertThat(store.volume().freeBytes()).isEqualTo(free);
    store.put("all", bytes(1, free));
    assertThat(store.get("all").orElseThrow()).isEqualTo(bytes(1, free));
  }

  @Test
  void shrinkingEveryObjectOfAFullVolumeNeedsNoRoom() {
    ObjectLog log = ObjectLog.format(Rigs.tiny(4, 4 * KIB).flash(), VolumeKind.OBJECTS, FORMAT_1);
    int count = 0;
    try {
      while (true) {
        log.commit(new Batch().put(count + 1, bytes(count, 30), 0, 30));
        count++;
      }
    } catch (StorageException.Full full) {
      for (int id = 1; id <= count; id++) {
        log.commit(new Batch().resize(id, 29));
      }
    }
    assertThat(log.ids()).hasSize(count);
    assertThat(Arrays.stream(log.ids()).map(log::size)).containsOnly(29);
  }
}
