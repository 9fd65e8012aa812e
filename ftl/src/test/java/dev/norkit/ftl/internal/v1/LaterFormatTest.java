package dev.norkit.ftl.internal.v1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Firmware that knows only format 1 must not take format 2 for something that it may format. */
class LaterFormatTest {
  @ParameterizedTest
  @CsvSource({"0, 262144, false", "0, 262144, true", "16384, 16384, true", "65536, 131072, false"})
  void format2IsANewerVersionAndNotForeign(int offset, int size, boolean wasFormat1) {
    Chip chip = Chip.of(Parts.named("M29F200B"));
    Flash flash = chip.flash().partition(offset, size);
    if (wasFormat1) {
      Store.format(flash, VolumeOptions.DEFAULT.withFormatVersion(1)).put("old", new byte[9]);
    }
    Store store = Store.format(flash);
    for (int i = 0; i < size / 500; i++) {
      store.put("key", new byte[1000]);
    }
    store.volume().maintain(Long.MAX_VALUE);
    byte[] before = chip.dump();

    assertThatThrownBy(() -> V1Log.open(flash, VolumeKind.STORE, true))
        .isInstanceOf(StorageException.NewerVersion.class)
        .hasMessageContaining("version 2");

    assertThat(chip.dump()).isEqualTo(before);
  }
}
