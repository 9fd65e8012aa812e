package dev.norkit.fs.stored;

import static dev.norkit.fs.stored.FixtureWriter.data;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.Upgrade;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.powercut.TinyPart;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class UpgradeTest {
  private static final VolumeOptions FORMAT_1 = VolumeOptions.DEFAULT.withFormatVersion(1);
  private static final Geometry ROOMY = Geometry.uniform(8, 8192);

  private final Chip old = Chip.of(TinyPart.of(ROOMY));
  private final Chip target = Chip.of(TinyPart.of(ROOMY));

  static List<Fixture> fixtures() throws IOException {
    return Fixture.ofFormat(1);
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void everyStoredVolumeMovesToEachFamily(Fixture fixture) throws IOException {
    for (FlashPart part : List.of(TinyPart.of(ROOMY), TinyPart.spi(ROOMY), TinyPart.mcu(ROOMY))) {
      Chip from = fixture.chip();
      FlashChip to = FlashChip.builder(part).build();

      Upgrade.copy(from.flash(), to.flash());

      assertThat(from.dump()).isEqualTo(fixture.bytes());
      to.powerCycle();
      assertThat(fixture.kind().mountReadOnly(to.flash()).volume().formatVersion()).isEqualTo(2);
      StoredVolumesTest.assertWorks(to, fixture.kind(), fixture.contents());
      assertThat(to.mistakes()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void inPlaceItKeepsTheWearOrChangesNothing(Fixture fixture) throws IOException {
    Chip chip = fixture.chip();
    try {
      Upgrade.copy(chip.flash(), chip.flash());
    } catch (StorageException.Full refused) {
      assertThat(fixture.toString()).matches(".*(full|sectors).*");
      assertThat(chip.dump()).isEqualTo(fixture.bytes());
      return;
    }
    var stats = fixture.kind().mountReadOnly(chip.flash()).volume().stats();
    for (int block = 0; block < fixture.geometry().blockCount(); block++) {
      assertThat(stats.eraseCounts().get(block))
          .isGreaterThanOrEqualTo(fixture.eraseCounts().get(block));
    }
    assertThat(stats.retiredBlocks()).containsAll(fixture.retiredBlocks());
    StoredVolumesTest.assertWorks(chip, fixture.kind(), fixture.contents());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void timesAndAttributesStayAndSoDoesWhetherTimesAreKept(boolean keepsTimes) {
    FlashFs before =
        keepsTimes
            ? FlashFs.formatWithTimes(old.flash(), FORMAT_1)
            : FlashFs.format(old.flash(), FORMAT_1);
    before.useClock(Clock.fixed(Instant.ofEpochSecond(1000), ZoneOffset.UTC));
    before.mkdirs("/a/b");
    before.writeFile("/a/b/c", data(1, 10));
    before.setAttribute("/", "label", data(2, 5));
    before.setAttribute("/a", "mode", data(3, 2));

    Upgrade.copy(old.flash(), target.flash());

    FlashFs after = FlashFs.mount(target.flash());
    assertThat(new Face.Files(after).contents()).isEqualTo(new Face.Files(before).contents());
    assertThat(after.attributes("/").get("label")).isEqualTo(data(2, 5));
    assertThat(after.stat("/").modified()).isEqualTo(before.stat("/").modified());
    after.writeFile("/new", data(4, 1));
    assertThat(after.stat("/new").modified().isPresent()).isEqualTo(keepsTimes);
  }

  @Test
  void objectsKeepTheirNumbersAndTheirHoles() {
    ObjectLog before = ObjectLog.format(old.flash(), VolumeKind.OBJECTS, FORMAT_1);
    before.commit(new Batch().write(7, 1 << 20, data(1, 9), 0, 9).resize(7, 3 << 20));
    before.commit(new Batch().resize(16_777_215, 5));

    Upgrade.copy(old.flash(), target.flash());

    ObjectLog after = ObjectLog.mount(target.flash(), VolumeKind.OBJECTS);
    byte[] expected = new byte[3 << 20];
    System.arraycopy(data(1, 9), 0, expected, 1 << 20, 9);
    assertThat(after.ids()).containsExactly(7, 16_777_215);
    assertThat(after.holds(7, expected)).isTrue();
    assertThat(after.holds(16_777_215, new byte[5])).isTrue();
  }

  @Test
  void runsOfZerosOfAnyLengthAndPlaceComeThrough() {
    Store before = Store.format(old.flash(), FORMAT_1);
    SplittableRandom random = new SplittableRandom(1);
    for (int key = 0; key < 60; key++) {
      byte[] value = data(key, 1 + random.nextInt(600));
      int from = key % 3 == 0 ? 0 : random.nextInt(value.length);
      int to = key % 4 == 0 ? value.length : random.nextInt(from, value.length);
      Arrays.fill(value, from, to, (byte) 0);
      before.put("key" + key, value);
    }
    before.write("across", 65_500, data(1, 100), 0, 100);

    Upgrade.copy(old.flash(), target.flash());

    assertThat(Face.Kind.STORE.mount(target.flash()).contents())
        .isEqualTo(new Face.Keys(before).contents());
  }

  @Test
  void anEmptyDiskIsRefusedWhereItsSectorsWouldNotFit() {
    SectorDevice.format(old.flash(), FORMAT_1);
    Store.format(target.flash()).put("mine", data(1, 10));
    byte[] before = target.dump();

    assertThatThrownBy(() -> Upgrade.copy(old.flash(), target.flash().partition(0, 32768)))
        .isInstanceOf(StorageException.Full.class);

    assertThat(target.dump()).isEqualTo(before);
  }

  @Test
  void damageAndBlankFlashAreRefusedAndNothingChanges() {
    Store.format(target.flash()).put("mine", data(1, 10));
    byte[] before = target.dump();
    assertThatThrownBy(() -> Upgrade.copy(old.flash(), target.flash()))
        .isInstanceOf(StorageException.Blank.class);
    Store store = Store.format(old.flash(), FORMAT_1);
    byte[] value = data(5, 100);
    store.put("hit", value);
    store.put("later", data(200, 10));
    byte[] bytes = old.dump();
    int at =
        IntStream.range(0, bytes.length - 100)
            .filter(i -> Arrays.equals(bytes, i, i + 100, value, 0, 100))
            .findFirst()
            .orElseThrow();
    bytes[at + 50] ^= 0x55;
    old.load(0, bytes);

    assertThatThrownBy(() -> Upgrade.copy(old.flash(), target.flash()))
        .isInstanceOf(StorageException.Damaged.class)
        .hasMessageContaining("hit");

    assertThat(target.dump()).isEqualTo(before);
  }

  @Test
  void afterACutASecondCallFinishes() {
    FlashFs before = FlashFs.format(old.flash(), FORMAT_1);
    IntStream.range(0, 3).forEach(i -> before.writeFile("f" + i, data(i, 200)));
    Upgrade.copy(old.flash(), target.flash());

    for (long point = 1; point < target.cutPoints() - 10; point += 23) {
      Chip chip = Chip.of(TinyPart.of(ROOMY));
      chip.cutAt(point);
      assertThatThrownBy(() -> Upgrade.copy(old.flash(), chip.flash()))
          .isInstanceOf(PowerCut.class);
      chip.powerCycle();

      Upgrade.copy(old.flash(), chip.flash());

      assertThat(Face.Kind.FILESYSTEM.mount(chip.flash()).contents())
          .isEqualTo(new Face.Files(before).contents());
    }
  }
}
