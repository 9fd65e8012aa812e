package dev.norkit.wear.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.powercut.TinyPart;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BaselinesTest {
  private static Chip chip(int blocks) {
    return Chip.of(TinyPart.of(Geometry.uniform(blocks, 256)));
  }

  private static List<Long> erases(Chip chip) {
    return IntStream.range(0, chip.part().geometry().blockCount())
        .mapToObj(chip::eraseCount)
        .toList();
  }

  /** The block counts give each file its own blocks, make small ones share, and make all share. */
  @ParameterizedTest
  @CsvSource({
    "in-place, 6", "in-place, 3", "in-place, 2",
    "two-copy, 12", "two-copy, 6", "two-copy, 4"
  })
  void holdsWhatAMapHolds(String name, int blocks) {
    assertActsAsAMap(name, chip(blocks));
  }

  @ParameterizedTest
  @ValueSource(strings = {"W25Q32JV", "STM32F407", "STM32L476", "STM32H743", "nRF52840"})
  void keepsToTheWriteUnitsAndRulesOfEachFamily(String name) {
    Geometry blocks = Geometry.uniform(6, 256);
    FlashPart part =
        Parts.any(name) instanceof McuPart mcu
            ? mcu.toBuilder().geometry(blocks).build()
            : Parts.spi(name).toBuilder().geometry(blocks).build();
    for (String layout : List.of("in-place", "two-copy")) {
      FlashChip chip = FlashChip.of(part);
      assertActsAsAMap(layout, chip);
      assertThat(chip.mistakes()).isEmpty();
    }
  }

  @Test
  void twoCopyFallsBackFromACopyWhoseReadFaults() {
    FlashChip chip = FlashChip.of(TinyPart.mcu(Geometry.uniform(2, 256)));
    Map<String, Integer> files = Map.of("a", 20);
    Layout layout = Layouts.named("two-copy");
    layout.mount(chip.flash(), files).write("a", new byte[] {1});
    layout.mount(chip.flash(), files).write("a", new byte[] {2});

    for (int address : new int[] {256, 264}) {
      FlashChip damaged = chip.fork();
      damaged.flipBit(address, 0);
      damaged.flipBit(address, 1);
      assertThat(layout.mount(damaged.flash(), files).read("a")).containsExactly(1);
    }
  }

  private static void assertActsAsAMap(String name, FlashChip chip) {
    Map<String, Integer> files = new LinkedHashMap<>();
    List.of(5, 300, 0, 33, 20).forEach(size -> files.put("f" + files.size(), size));
    Layout layout = Layouts.named(name);
    Map<String, byte[]> model = new HashMap<>();
    Random random = new Random(1);
    for (int step = 0; step < 300; step++) {
      String path = "f" + random.nextInt(files.size());
      byte[] data = new byte[random.nextInt(files.get(path) + 1)];
      random.nextBytes(data);
      for (int i = 0; i < data.length; i++) {
        data[i] = i / 11 % 2 == step % 2 ? -1 : data[i];
      }
      Storage storage = layout.mount(chip.flash(), files);
      byte[] old = model.get(path);
      if (step % 5 == 0) {
        storage.delete(path);
        model.remove(path);
      } else if (old != null && old.length > data.length) {
        storage.overwrite(path, old.length - data.length, data);
        System.arraycopy(data, 0, old, old.length - data.length, data.length);
      } else {
        storage.write(path, data);
        model.put(path, data);
      }
      for (Storage view : List.of(storage, layout.mount(chip.flash(), files))) {
        files.keySet().forEach(file -> assertThat(view.read(file)).isEqualTo(model.get(file)));
      }
    }
  }

  @Test
  void inPlaceErasesOnlyTheBlocksThatAChangeTouches() {
    Chip chip = chip(4);
    Storage storage = Layouts.named("in-place").mount(chip.flash(), Map.of("db", 700));
    storage.write("db", new byte[700]);
    storage.overwrite("db", 300, new byte[10]);
    assertThat(erases(chip)).containsExactly(1L, 2L, 1L, 0L);
  }

  @Test
  void twoCopyTakesTurnsBetweenTwoBlocks() {
    Chip chip = chip(3);
    for (int i = 0; i < 10; i++) {
      Layouts.named("two-copy").mount(chip.flash(), Map.of("n", 4)).write("n", new byte[4]);
    }
    assertThat(erases(chip)).containsExactly(5L, 5L, 0L);
  }

  @Test
  void whatCannotFitIsRefused() {
    assertThatThrownBy(() -> Layouts.named("two-copy").format(chip(3).flash(), Map.of("big", 300)))
        .isInstanceOf(FullException.class)
        .hasMessageContaining("312 bytes twice over");
    Storage storage = Layouts.named("in-place").mount(chip(1).flash(), Map.of("n", 4));
    storage.write("n", new byte[] {1});
    assertThatThrownBy(() -> storage.write("n", new byte[5])).isInstanceOf(FullException.class);
    assertThatThrownBy(() -> storage.write("other", new byte[1])).isInstanceOf(FullException.class);
    assertThat(storage.read("n")).containsExactly(1);
  }
}
