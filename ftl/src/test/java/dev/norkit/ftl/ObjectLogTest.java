package dev.norkit.ftl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.model.Chip;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ObjectLogTest {
  private static final int OBJECTS = 3;

  /** Small overlapping changes make the most of splitting, joining and holes. */
  @Property(tries = 40, seed = "1")
  void objectsBehaveLikeArrays(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Chip chip = Rigs.tiny(2 + random.nextInt(5), 2048);
    ObjectLog log = ObjectLog.format(chip.flash(), VolumeKind.OBJECTS);
    byte[][] model = new byte[OBJECTS + 1][0];
    for (int step = 0; step < 1500; step++) {
      Batch batch = new Batch();
      byte[][] next = model.clone();
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        int id = 1 + random.nextInt(OBJECTS);
        next[id] = change(random, batch, id, next[id]);
      }
      try {
        log.commit(batch);
        model = next;
      } catch (StorageException.Full full) {
        assertThat(log.freeBytes()).isLessThan(1500);
      }
      if (step % 25 == 0) {
        chip.powerCycle();
        log = ObjectLog.mount(chip.flash(), VolumeKind.OBJECTS);
      }
      for (int id = 1; id <= OBJECTS; id++) {
        byte[] found = new byte[log.size(id)];
        log.read(id, 0, found, 0, found.length);
        assertThat(found).isEqualTo(model[id]);
      }
    }
    assertThat(Rigs.erases(chip)).isGreaterThan(30);
    assertThat(log.check().damage()).isEmpty();
  }

  private static byte[] change(SplittableRandom random, Batch batch, int id, byte[] old) {
    int offset = random.nextInt(400);
    byte[] data = Rigs.bytes(random.nextLong(), 1 + random.nextInt(1 << random.nextInt(9)));
    switch (random.nextInt(20)) {
      case 0 -> {
        batch.delete(id);
        return new byte[0];
      }
      case 1 -> {
        batch.put(id, data, 0, data.length);
        return data;
      }
      case 2, 3 -> {
        int size = random.nextBoolean() ? offset : Math.max(0, old.length - random.nextInt(30));
        batch.resize(id, size);
        return Arrays.copyOf(old, size);
      }
      case 4, 5 -> {
        Arrays.fill(data, (byte) 0);
        batch.zero(id, offset, data.length);
      }
      default -> batch.write(id, offset, data, 0, data.length);
    }
    byte[] changed = Arrays.copyOf(old, Math.max(old.length, offset + data.length));
    System.arraycopy(data, 0, changed, offset, data.length);
    return changed;
  }
}
