package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The power-cut kit, at fault level harsh, over each of the calls that format 2 adds. */
class SweptFeaturesTest {
  private static final int BLOCKS = 6;

  private long budget = 45;
  private long cuts;

  @ParameterizedTest
  @Tag("campaign")
  @EnumSource
  void everyFeatureOnAnyFlash(Kind kind) {
    budget = Long.getLong("cuts", 2000);
    aRingFileIsOldOrNew(kind);
    aRingFileIsOldOrNewWhereItsPositionsGoRound(kind);
    aWipeLosesNothing(kind);
    aPutIfChangedIsOldOrNew(kind);
    aFormatLeavesTheOldVolumeOrNothing(kind);
    aResizeLeavesAllDataAtTheOldSizeOrTheNew(kind);
    report("cuts on " + kind, cuts);
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aRingFileIsOldOrNew(Kind kind) {
    FlashChip chip = aged(kind, true, BLOCKS);
    sweep(chip, true, turnsOfTheRing());
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aRingFileIsOldOrNewWhereItsPositionsGoRound(Kind kind) {
    FlashChip chip = aged(kind, true, BLOCKS);
    Flash flash = chip.flash().partition(0, BLOCKS * blockBytes(kind));
    try (FlashFile ring = FlashFs.mount(flash).open("ring", OpenMode.CREATE)) {
      // Positions count modulo 2^33. This stops 2,000 short, and never lets the file get empty.
      ring.write(new byte[1]);
      for (int i = 0; i < 8; i++) {
        long step = (1L << 30) - (i == 0 ? 2000 : 0);
        ring.truncate(step + 1);
        ring.sync();
        ring.dropFront(step);
        ring.sync();
      }
    }
    sweep(chip, true, turnsOfTheRing());
  }

  private static List<Operation<Subject, Map<String, byte[]>>> turnsOfTheRing() {
    return IntStream.range(0, 40).mapToObj(i -> turn(bytes(i, 30 + 37 * i % 400))).toList();
  }

  /** Appends to a log, and keeps its last 1,000 bytes. */
  private static Operation<Subject, Map<String, byte[]>> turn(byte[] entry) {
    return Operation.of(
        "append " + entry.length + " B",
        subject -> {
          FlashFs fs = ((Subject.Files) subject).fs();
          FlashFile ring = fs.open("ring", OpenMode.CREATE, OpenMode.APPEND);
          ring.write(entry);
          ring.dropFront(Math.max(0, ring.size() - 1000));
          ring.close();
        },
        before -> {
          byte[] old = before.getOrDefault("ring", new byte[0]);
          byte[] all = ByteBuffer.allocate(old.length + entry.length).put(old).put(entry).array();
          return with(
              before, "ring", Arrays.copyOfRange(all, Math.max(0, all.length - 1000), all.length));
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aWipeLosesNothing(Kind kind) {
    sweep(
        aged(kind, false, BLOCKS),
        false,
        List.of(put("n1", 1), Operation.idle("wipe", in -> in.volume().wipe()), put("n2", 2)));
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aPutIfChangedIsOldOrNew(Kind kind) {
    sweep(
        aged(kind, false, BLOCKS),
        false,
        IntStream.range(0, 60).mapToObj(i -> putIfChanged(bytes(i / 2, 300))).toList());
  }

  private static Operation<Subject, Map<String, byte[]>> putIfChanged(byte[] value) {
    return Operation.of(
        "put if changed",
        subject -> ((Subject.Keys) subject).store().putIfChanged("state", value),
        before -> with(before, "state", value));
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aFormatLeavesTheOldVolumeOrNothing(Kind kind) {
    FlashChip chip = aged(kind, false, BLOCKS);
    Operation<Device, Map<String, byte[]>> format =
        Operation.of("format", Device::format, before -> Map.of());
    check(PowerCuts.on(chip, Device::new, Device::contents), List.of(format));
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aResizeLeavesAllDataAtTheOldSizeOrTheNew(Kind kind) {
    FlashChip chip = aged(kind, false, 8);
    Flash flash = chip.flash().partition(0, 8 * blockBytes(kind));
    Store.mount(flash).put("static", bytes(1, 2 * blockBytes(kind)));
    chip.powerCycle();
    Report report =
        check(
            PowerCuts.on(chip, Device::new, Device::contentsAndSize)
                .refusedWhen(StorageException.Full.class::isInstance),
            List.of(resize(12), resize(6), resize(3)));
    assertThat(report.refusedOperations()).isOne();
  }

  private static Operation<Device, Map<String, byte[]>> resize(int blocks) {
    return Operation.of(
        "resize to " + blocks,
        device -> device.resize(blocks),
        before -> with(before, "blocks", new byte[] {(byte) blocks}));
  }

  /** Firmware that finds its store at whichever size it has, and formats a blank flash. */
  private static final class Device {
    private final Flash flash;
    private Subject subject;
    private int blocks;

    Device(Flash flash) {
      this.flash = flash;
      mount();
    }

    private void mount() {
      for (int size : new int[] {6, 8, 12}) {
        blocks = size;
        try {
          subject = Subject.mount(false, volume());
          return;
        } catch (StorageException.WrongGeometry e) {
          continue;
        } catch (StorageException.Blank e) {
          format();
          return;
        }
      }
      throw new IllegalStateException("the volume mounts at no size");
    }

    private Flash volume() {
      return flash.partition(0, blocks * flash.geometry().blockSize(0));
    }

    void format() {
      subject = Subject.format(false, volume());
    }

    void resize(int newBlocks) {
      ObjectLog.resize(flash, newBlocks * flash.geometry().blockSize(0));
      mount();
    }

    Map<String, byte[]> contents() {
      return subject.contents();
    }

    Map<String, byte[]> contentsAndSize() {
      return with(contents(), "blocks", new byte[] {(byte) blocks});
    }
  }

  private Report check(
      PowerCuts<Device, Map<String, byte[]>> kit,
      List<Operation<Device, Map<String, byte[]>>> operations) {
    Operation<Device, Map<String, byte[]>> write =
        Operation.of(
            "put after",
            device -> device.subject.put("after", bytes(1, 300)),
            before -> with(before, "after", bytes(1, 300)));
    return run(kit.afterRecovery(List.of(write)), operations);
  }

  private void sweep(
      FlashChip chip, boolean files, List<Operation<Subject, Map<String, byte[]>>> operations) {
    chip.powerCycle();
    run(
        PowerCuts.on(chip, flash -> Subject.mount(files, flash), Subject::contents)
            .partition(0, BLOCKS * chip.part().geometry().blockSize(0)),
        operations);
  }

  private <S, V> Report run(PowerCuts<S, V> kit, List<Operation<S, V>> operations) {
    Report report = kit.depth(1, 2).budget(budget).threads(1).check(operations);
    Stream<Report.Place> erases =
        Stream.of(
            Report.Place.ERASE_ZEROING, Report.Place.ERASE_ERASING, Report.Place.ERASE_VERIFYING);
    assertThat(erases.mapToLong(report::cuts).sum()).isPositive();
    assertThat(report.cuts(Report.Place.RECOVERY)).isPositive();
    cuts += report.cuts();
    return report;
  }

  /** A chip of twelve blocks, with a volume on the first ones that has been used all over. */
  private static FlashChip aged(Kind kind, boolean files, int blocks) {
    FlashChip chip = Chips.of(kind, Geometry.uniform(12, blockBytes(kind)), 1);
    Subject subject = Subject.format(files, chip.flash().partition(0, blocks * blockBytes(kind)));
    IntStream.range(0, blockBytes(kind) / 20)
        .forEach(i -> subject.put("n" + i % 12, bytes(i, 150)));
    chip.powerCycle();
    return chip;
  }

  private static int blockBytes(Kind kind) {
    return 2 * kind.blockBytes;
  }

  private static Operation<Subject, Map<String, byte[]>> put(String name, int seed) {
    byte[] value = bytes(seed, 100);
    return Operation.of("put " + name, in -> in.put(name, value), all -> with(all, name, value));
  }

  private static Map<String, byte[]> with(Map<String, byte[]> before, String name, byte[] value) {
    Map<String, byte[]> after = new TreeMap<>(before);
    after.put(name, value);
    return after;
  }
}
