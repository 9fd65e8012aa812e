package dev.norkit.fs.c;

import static dev.norkit.fs.c.Device.FORMAT_2;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.fs.c.Device.Sight;
import dev.norkit.fs.c.Reader.Glitch;
import dev.norkit.fs.c.Reader.Reply;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.HalfErasedCopies;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The C reader against the Java store. */
class ReaderTest {
  private static Reader reader;

  private int cuts;
  private int harmed;
  private int noticed;

  @BeforeAll
  static void build(@TempDir Path scratch) throws IOException, InterruptedException {
    reader = Reader.start(scratch);
  }

  @AfterAll
  static void stop() throws IOException {
    if (reader != null) {
      reader.close();
    }
  }

  @Test
  void agreesOnAgedVolumesCutAnywhereAndNeverLiesAboutDamagedOnes() {
    live(0, Chips.Kind.values().length);
  }

  @Test
  @Tag("campaign")
  void doesSoOnManyMore() {
    live(Integer.getInteger("seed", 100), Integer.getInteger("lives", 2000));
    System.out.printf("%d cuts; %d damaged dumps, %d with errors%n", cuts, harmed, noticed);
  }

  private void live(int firstSeed, int lives) {
    for (int seed = firstSeed; seed < firstSeed + lives; seed++) {
      Device device = new Device(seed);
      try {
        age(device);
        damage(device);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(device.toString(), e);
      }
    }
    assertThat(cuts).isGreaterThan(5 * lives);
    assertThat(noticed).isBetween(harmed / 10, harmed * 9 / 10);
  }

  private void age(Device device) {
    SplittableRandom random = device.random.split();
    // Marks and erases are few among all cut points, so a jump in the address gets better odds.
    int[] previous = {0};
    int odds = 20 + device.chip.flash().geometry().sizeBytes() / 500;
    device.chip.onCutPoint(
        point -> {
          boolean jumped = Math.abs(point.address() - previous[0]) > 64;
          previous[0] = point.address();
          int perRecord = device.chip.part().pageBytes() > 4 ? 1 : 6;
          if (random.nextInt(jumped ? odds : 10 * odds * perRecord) == 0) {
            assertAgrees(device.afterCut());
            cuts++;
          }
        });
    for (int steps = 100 + random.nextInt(600); steps > 0; steps--) {
      device.step();
      if (steps % 200 == 0) {
        assertAgrees(device.afterCut());
      }
    }
    device.chip.onCutPoint(null);
  }

  private static void assertAgrees(Sight sight) {
    Map<String, String> expected = withAbsentNames(sight.contents());
    Reply reply = reader.ask(sight.dump(), expected.keySet());
    assertThat(reply.mounted()).isZero();
    assertThat(reply.answers()).isEqualTo(expected);
  }

  private static Map<String, String> withAbsentNames(Map<String, String> contents) {
    Map<String, String> expected = new TreeMap<>(contents);
    for (String name : Changes.NAMES.subList(0, 8)) {
      expected.putIfAbsent("/" + name, Contents.ABSENT);
      expected.putIfAbsent("/ring/" + name + "/x", Contents.ABSENT);
    }
    return expected;
  }

  /** Damage to the very last record may pass for a cut, so that one is a seal, and is spared. */
  private void damage(Device device) {
    SplittableRandom random = device.random;
    Dump unsealed;
    Sight sealed;
    device.boot();
    Map<String, String> before = device.afterCut().contents();
    int tries = 0;
    do {
      device.step();
      unsealed = device.afterCut().dump();
      device.boot();
      sealed = device.afterCut();
      if (++tries == 50) {
        return; // Failed blocks have made it read-only.
      }
    } while (sealed.contents().equals(before));

    Map<String, String> truth = withAbsentNames(sealed.contents());
    for (int round = 0; round < 5; round++) {
      for (Harm harm : Harm.values()) {
        Dump dump = new Dump(sealed.dump());
        for (int times = harm == Harm.FORGERY ? 1 << round : 1; times > 0; times--) {
          harm.inflict(dump, random);
        }
        restoreSeal(dump.bytes, unsealed.bytes, sealed.dump().bytes);
        Reply reply = reader.ask(dump, truth.keySet());
        if (harm != Harm.FORGERY) {
          assertTrueOrError(reply, truth, harm);
        }
      }
      var glitch = new Glitch(1 + random.nextInt(100 << round), random.nextInt(400));
      assertTrueOrError(reader.ask(sealed.dump(), truth.keySet(), glitch), truth, glitch);
    }
  }

  /** A byte of the seal may be FF, as it was before, so a few after each that differs count too. */
  private static void restoreSeal(byte[] damaged, byte[] unsealed, byte[] sealed) {
    for (int at = 0; at < damaged.length; at++) {
      if (unsealed[at] != sealed[at]) {
        System.arraycopy(sealed, at, damaged, at, Math.min(3, damaged.length - at));
      }
    }
  }

  private void assertTrueOrError(Reply reply, Map<String, String> truth, Object cause) {
    List<String> errors = List.of("" + Reader.DAMAGED, "" + Reader.IO);
    if (reply.mounted() == 0) {
      Map<String, String> lies = new TreeMap<>(reply.answers());
      lies.entrySet().removeAll(truth.entrySet());
      assertThat(lies.values()).as("%s: %s", cause, lies).isSubsetOf(errors);
    } else {
      assertThat(reply.answers().values()).containsOnly("" + Reader.NO_VOLUME);
    }
    harmed++;
    noticed += reply.answers().equals(truth) ? 0 : 1;
  }

  @Test
  void readsLargeSegmentsAndSegmentsOfManyBlocks() {
    for (Geometry map : List.of(Geometry.uniform(2, 256 << 10), Geometry.uniform(160, 2048))) {
      FlashChip chip = Chips.of(Chips.Kind.SPI, map, 1);
      FlashFs fs = FlashFs.format(chip.flash(), FORMAT_2);
      SplittableRandom random = new SplittableRandom(1);
      for (int n = 0; n < 1200; n++) {
        byte[] data = new byte[random.nextInt(1500)];
        random.nextBytes(data);
        fs.writeFile("n" + random.nextInt(n < 300 ? 120 : 20), data);
      }
      assertAgrees(new Sight(afterReboot(chip), Contents.of(fs)));
    }
  }

  /** Here zeros end just before the checkpoint that commits a large batch. */
  @Test
  void doesNotTakeACommitForARecovery() {
    live(219, 1);
  }

  @Test
  void passesOverHalfErasedCopies() {
    for (HalfErasedCopies.Pair pair : HalfErasedCopies.all()) {
      FlashFs before = FlashFs.mount(pair.before().flash());
      assertAgrees(new Sight(afterReboot(pair.after()), Contents.of(before)));
    }
  }

  @Test
  void readsARingWhoseEndHasGoneRound() {
    FlashChip chip = Chips.of(Chips.Kind.SPI, 8);
    FlashFs fs = FlashFs.format(chip.flash(), FORMAT_2);
    try (FlashFile ring = fs.open("ring", OpenMode.CREATE, OpenMode.APPEND)) {
      for (int leap = 0; leap < 8; leap++) {
        ring.truncate(ring.size() + (1 << 30) - 10);
        ring.dropFront(ring.size() - 1);
        ring.sync();
      }
      for (int n = 0; n < 4; n++) {
        ring.write("Positions go round modulo 2^33.".getBytes(UTF_8));
        ring.sync();
        assertAgrees(new Sight(new Dump(chip.fork().flash()), Contents.of(fs)));
      }
    }
  }

  @Test
  void noticesAGapOfAnyWidthInTheLog() {
    FlashChip chip = Chips.of(Chips.Kind.SPI, Geometry.uniform(2, 65536), 1);
    Store store = Store.format(chip.flash(), FORMAT_2);
    for (int n = 0; n < 20; n++) {
      store.put("key", new byte[900 + n]);
    }
    Dump dump = afterReboot(chip);
    Arrays.fill(dump.bytes, 2000, 14000, (byte) 0xFF);
    assertThat(reader.ask(dump, List.of()).mounted()).isEqualTo(Reader.DAMAGED);
  }

  @Test
  void saysWhyItCannotMount() {
    FlashChip chip = Chips.of(Chips.Kind.PARALLEL_X16, 4);
    Flash flash = chip.flash();
    assertThat(mount(flash)).isEqualTo(Reader.NO_VOLUME);
    Store.format(flash, VolumeOptions.DEFAULT.withFormatVersion(1));
    assertThat(mount(flash)).isEqualTo(Reader.UNSUPPORTED);
    SectorDevice.format(flash, FORMAT_2);
    assertThat(mount(flash)).isEqualTo(Reader.UNSUPPORTED);
    Store.format(flash, FORMAT_2);
    assertThat(mount(flash)).isZero();
    assertThat(mount(flash.partition(0, 3 * 2048))).isEqualTo(Reader.INVALID);
    assertThat(reader.ask(new Dump(flash), List.of(), new Glitch(9, 256)).mounted())
        .isEqualTo(Reader.IO);

    Flash other = Chips.of(Chips.Kind.PARALLEL_X16, 4).flash();
    Store.format(other, FORMAT_2.withVolumeId(77));
    chip.load(3 * 2048, other.read(3 * 2048, 2048));
    assertThat(mount(flash)).as("blocks of two volumes").isEqualTo(Reader.DAMAGED);
  }

  @Test
  void readsAVolumeThatIsSmallerThanItsPartition() {
    FlashChip chip = Chips.of(Chips.Kind.SPI, 8);
    Store.format(chip.flash().partition(8192, 8192), FORMAT_2).put("neighbour", new byte[2]);
    Store store = Store.format(chip.flash().partition(0, 8192), FORMAT_2);
    store.put("key", new byte[1]);
    assertAgrees(new Sight(afterReboot(chip), Contents.of(store)));
  }

  @Test
  void readsAShrunkVolumeInItsOldPartition() {
    FlashChip chip = Chips.of(Chips.Kind.SPI, 8);
    Store store = Store.format(chip.flash(), FORMAT_2);
    store.put("key", new byte[1]);
    Map<String, String> contents = Contents.of(store);
    ObjectLog.resize(chip.flash(), 8192);
    Store.format(chip.flash().partition(8192, 8192), FORMAT_2);
    assertAgrees(new Sight(afterReboot(chip), contents));
  }

  @Test
  void findsTheOldVolumeTheNewOrNoneWhereFormattingWasCut() {
    for (Chips.Kind kind : List.of(Chips.Kind.SPI, Chips.Kind.STM32L476)) {
      FlashChip chip = Chips.of(kind, 3);
      Store store = Store.format(chip.flash(), FORMAT_2);
      for (int n = 0; n <= 200; n++) {
        store.put("key", new byte[] {(byte) n});
      }
      List<String> allowed =
          List.of(Contents.of(store).get("key"), Contents.ABSENT, "" + Reader.NO_VOLUME);
      List<String> seen = new ArrayList<>();
      chip.onCutPoint(
          point -> seen.add(reader.ask(afterReboot(chip), List.of("key")).answers().get("key")));
      Store.format(chip.flash(), FORMAT_2);
      assertThat(seen).hasSameElementsAs(allowed);
    }
  }

  private static int mount(Flash flash) {
    return reader.ask(new Dump(flash), List.of()).mounted();
  }

  private static Dump afterReboot(FlashChip chip) {
    FlashChip copy = chip.fork();
    copy.powerCycle();
    return new Dump(copy.flash());
  }
}
