package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;
import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeKind;
import java.util.HashSet;
import java.util.Set;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;

class MountTest {
  private final Chip chip = Rigs.chip("M29W800AB");

  private static AbstractThrowableAssert<?, ?> refusal(Chip chip, Flash flash) {
    long words = chip.programmedWords();
    long erases = Rigs.erases(chip);
    var thrown = assertThatThrownBy(() -> Store.mount(flash));
    assertThat(chip.programmedWords()).isEqualTo(words);
    assertThat(Rigs.erases(chip)).isEqualTo(erases);
    return thrown;
  }

  @Test
  void blankAndForeignFlashAreToldApart() {
    refusal(chip, chip.flash()).isInstanceOf(StorageException.Blank.class);
    chip.load(0x23456, new byte[] {0x7F});
    refusal(chip, chip.flash())
        .isInstanceOf(StorageException.Foreign.class)
        .hasMessageContaining("0x23456");
  }

  @Test
  void anotherKindOfVolumeIsForeign() {
    SectorDevice.format(chip.flash(), FORMAT_1);
    refusal(chip, chip.flash())
        .isInstanceOf(StorageException.Foreign.class)
        .hasMessage("the volume holds a sector device, not a key-value store");
  }

  @Test
  void aLaterVersionOrRequiredFeatureIsRefusedAndAnOptionalOneIsNot() {
    for (int field : new int[] {4, 6, 7}) {
      Chip small = Rigs.tiny(2, KIB);
      Store.format(small.flash(), FORMAT_1).put("k", new byte[1]);
      byte[] label = small.dump(0, 32);
      label[field] += 2;
      Bytes.seal(label, 0, label.length);
      small.load(0, label);
      if (field == 7) {
        assertThat(Rigs.reboot(small).keys()).containsExactly("k");
      } else {
        refusal(small, small.flash()).isInstanceOf(StorageException.NewerVersion.class);
      }
    }
  }

  @Test
  void everyWrongGeometryIsRefusedWithBothShown() {
    Store.format(chip.flash(), FORMAT_1).put("k", bytes(1, 100));
    String stored = "formatted as 16 KiB + 2 x 8 KiB + 32 KiB + 15 x 64 KiB, but was given ";
    Chip top = Rigs.chip("M29W800AT");
    top.load(0, chip.dump());
    Chip swapped = Rigs.chip("M29W800AB");
    byte[] image = chip.dump();
    for (int at = 0; at < image.length; at += 2) {
      Bytes.put16(image, at, Short.reverseBytes((short) Bytes.get16(image, at)));
    }
    swapped.load(0, image);

    refusal(top, top.flash())
        .isInstanceOf(StorageException.WrongGeometry.class)
        .hasMessageContaining(stored + "15 x 64 KiB + 32 KiB");
    refusal(chip, chip.flash().partition(0, 320 * KIB))
        .isInstanceOf(StorageException.WrongGeometry.class)
        .hasMessageEndingWith(stored + "16 KiB + 2 x 8 KiB + 32 KiB + 4 x 64 KiB");
    refusal(chip, chip.flash().partition(16 * KIB, 1008 * KIB))
        .isInstanceOf(StorageException.WrongGeometry.class)
        .hasMessageContaining(stored + "2 x 8 KiB");
    refusal(swapped, swapped.flash())
        .isInstanceOf(StorageException.WrongGeometry.class)
        .hasMessageContainingAll(stored, "swapped");
    assertThat(VolumeInfo.find(chip.dump()))
        .containsExactly(new VolumeInfo(0, chip.part().geometry(), VolumeKind.STORE));
  }

  @Test
  void aVolumeShiftedOverEqualBlocksIsRefused() {
    Store.format(chip.flash().partition(64 * KIB, 256 * KIB), FORMAT_1);
    refusal(chip, chip.flash().partition(128 * KIB, 256 * KIB))
        .isInstanceOf(StorageException.WrongGeometry.class)
        .hasMessageContaining("with its block of 0x10000 at 0x0");
  }

  @Test
  void oneBlockIsTooFew() {
    assertThatThrownBy(() -> Store.format(chip.flash().partition(0, 16 * KIB), FORMAT_1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("two or more blocks");
  }

  @Test
  void mountingAfterACleanBootWritesNothing() {
    Store.format(chip.flash(), FORMAT_1).put("k", bytes(1, 100));
    long words = chip.programmedWords();
    assertThat(Rigs.reboot(chip).keys()).containsExactly("k");
    assertThatThrownBy(() -> Store.mountReadOnly(chip.flash()).put("k", new byte[1]))
        .isInstanceOf(StorageException.ReadOnly.class);
    assertThat(chip.programmedWords()).isEqualTo(words);
  }

  @Test
  void aCutFormatLeavesTheOldVolumeOrTheNew() {
    Chip small = Rigs.tiny(4, KIB);
    Store old = Store.format(small.flash(), FORMAT_1);
    for (int i = 0; i < 8; i++) {
      old.put("k" + i, bytes(i, 150));
    }
    small.powerCycle();
    Set<Integer> keyCounts = new HashSet<>();
    small.onCutPoint(
        point -> {
          for (Outcome outcome : point.outcomes()) {
            Chip copy = small.fork();
            copy.powerOff(outcome, point.number());
            copy.powerOn();
            keyCounts.add(Rigs.soundContents(Store.mount(copy.flash())).size());
          }
        });
    Store.format(small.flash(), FORMAT_1);
    assertThat(keyCounts).containsExactlyInAnyOrder(0, 8);
  }

  @Test
  void findsTheLaterOfOverlappingVolumesAndThoseBesideIt() {
    Store.format(chip.flash().partition(128 * KIB, 896 * KIB), FORMAT_1);
    SectorDevice.format(chip.flash().partition(128 * KIB, 128 * KIB), FORMAT_1);
    Store.format(chip.flash().partition(16 * KIB, 16 * KIB), FORMAT_1);
    assertThat(VolumeInfo.find(chip.dump()))
        .containsExactly(
            new VolumeInfo(16 * KIB, Geometry.uniform(2, 8 * KIB), VolumeKind.STORE),
            new VolumeInfo(128 * KIB, Geometry.uniform(2, 64 * KIB), VolumeKind.SECTORS));
  }
}
