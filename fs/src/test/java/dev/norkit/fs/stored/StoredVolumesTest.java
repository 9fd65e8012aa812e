package dev.norkit.fs.stored;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeStats;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A volume that any release stored opens, whole, and goes on working. */
class StoredVolumesTest {
  static List<Fixture> fixtures() throws IOException {
    return Fixture.all();
  }

  @ParameterizedTest
  @CsvSource({"1, 18", "2, 24"})
  void theFixturesShowWhatTheirNamesSay(int format, int total) throws IOException {
    List<Fixture> fixtures = Fixture.ofFormat(format);
    assertThat(fixtures).hasSize(total);
    for (Fixture fixture : fixtures) {
      String name = fixture.toString();
      Face face = fixture.kind().mountReadOnly(fixture.chip().flash());
      assertThat(face.volume().formatVersion()).as(name).isEqualTo(format);
      assertThat(fixture.retiredBlocks()).as(name).hasSize(name.endsWith("retired") ? 1 : 0);
      assertThat(face.volume().check().tornTails()).as(name).hasSize(name.endsWith("cut") ? 1 : 0);
      if (name.endsWith("aged")) {
        assertThat(fixture.eraseCounts()).as(name).anyMatch(count -> count > 100);
      } else if (name.endsWith("full") && fixture.kind() != Face.Kind.SECTORS) {
        assertThat(face.volume().freeBytes()).as(name).isZero();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void isFoundInADump(Fixture fixture) throws IOException {
    List<VolumeInfo> found = VolumeInfo.find(fixture.bytes());

    assertThat(found).hasSize(1);
    assertThat(found.get(0).offset()).isZero();
    assertThat(found.get(0).geometry()).isEqualTo(fixture.geometry());
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void opensReadOnlyWithItsContentsAndWear(Fixture fixture) throws IOException {
    Chip chip = fixture.chip();
    Face face = fixture.kind().mountReadOnly(chip.flash());

    assertSound(face, fixture.contents());
    VolumeStats stats = face.volume().stats();
    assertThat(stats.eraseCounts()).isEqualTo(fixture.eraseCounts());
    assertThat(stats.retiredBlocks()).isEqualTo(fixture.retiredBlocks());
    assertThat(chip.dump()).isEqualTo(fixture.bytes());
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void takesWritesAndKeepsTheRest(Fixture fixture) throws IOException {
    assertWorks(fixture.chip(), fixture.kind(), fixture.contents());
  }

  /** Mounts, checks everything, writes the volume's size over again, reboots and checks again. */
  static void assertWorks(FlashChip chip, Face.Kind kind, SortedMap<String, String> contents) {
    SortedMap<String, String> expected = new TreeMap<>(contents);
    Face face = kind.mount(chip.flash());
    assertSound(face, expected);

    // Removing comes first, as it makes the room that a full volume lacks.
    for (int item = 0; item < 6; item++) {
      if (expected.remove(face.name(item)) != null) {
        face.remove(item);
      }
    }
    int length = 200;
    for (int step = 0; step < 2 * chip.part().geometry().sizeBytes() / length; step++) {
      byte[] stored = face.put(step % 2, FixtureWriter.data(step, length));
      expected.put(face.name(step % 2), Face.summary(stored));
    }
    chip.powerCycle();
    assertSound(kind.mount(chip.flash()), expected);
  }

  private static void assertSound(Face face, SortedMap<String, String> expected) {
    assertThat(face.volume().damageAtMount()).isEmpty();
    assertThat(face.contents()).isEqualTo(expected);
    assertThat(face.volume().check().damage()).isEmpty();
  }
}
