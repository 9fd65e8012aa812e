package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.cutAfter;
import static dev.norkit.fs.guarantees.Rigs.reboot;
import static dev.norkit.fs.guarantees.Rigs.same;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FileInfo;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.StorageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * A small volume that has been used all over, so that it has a tree, survivors and stale records.
 * Each trial damages a copy of it, and holds what is then read against the truth.
 */
final class Aged {
  private static final int BLOCKS = 8;
  private static final int NAMES = 30;

  /** Its update is the very last change, which alone may pass for a cut. */
  private static final String LAST = "last";

  private static final byte[] BEFORE_LAST = bytes(-1, 20);

  final FlashChip chip;
  final int blockBytes;
  final Anatomy anatomy;

  /** Where the bytes of the very last change are. */
  final int lastChangeAt;

  private final boolean files;
  private final String description;
  private final ChipState state;
  private final Map<String, byte[]> stored = new TreeMap<>();
  private final List<String> names = new ArrayList<>(List.of(LAST));

  private Map<String, byte[]> truth = stored;
  private boolean sawDamage;

  Aged(Kind kind, boolean files, long seed) {
    this.files = files;
    description = kind + (files ? " files" : " keys") + " aged by seed " + seed;
    blockBytes = 2 * kind.blockBytes;
    chip = Chips.of(kind, Geometry.uniform(BLOCKS, blockBytes), seed);
    SplittableRandom random = new SplittableRandom(seed);
    Subject subject = Subject.format(files, chip.flash());
    for (int i = 0; i < NAMES; i++) {
      names.add(i % 7 == 6 ? "a name that is too long to stay in a leaf " + i : "n" + i);
    }
    subject.put(LAST, BEFORE_LAST);
    for (int i = 0, changes = 600 + random.nextInt(60); i < changes; i++) {
      change(subject, random, i < 400 ? NAMES : NAMES / 2);
      subject = i % 50 == 49 ? interrupt(subject, random.nextInt(4)) : subject;
    }
    stored.put(LAST, bytes(-2, 20));
    subject.put(LAST, stored.get(LAST));
    while (chip.erasing()) {
      chip.idle(1_000_000);
    }
    chip.powerCycle();
    state = chip.snapshot();
    anatomy = new Anatomy(chip.dump(), blockBytes);
    lastChangeAt = Rigs.find(chip.dump(), stored.get(LAST));
  }

  /** Cuts a put that would change nothing, which leaves a torn record and a marked slot. */
  private Subject interrupt(Subject subject, int points) {
    cutAfter(chip, points, () -> subject.put(LAST, BEFORE_LAST));
    return reboot(chip, files);
  }

  private void change(Subject subject, SplittableRandom random, int among) {
    String name = names.get(1 + random.nextInt(among));
    byte[] value = bytes(random.nextLong(), 1 + random.nextInt(random.nextInt(6) == 0 ? 500 : 80));
    switch (random.nextInt(8)) {
      case 0 -> {
        subject.delete(name);
        truth.remove(name);
      }
      case 1 -> {
        subject.swap(name, names.get(1), names.get(2), value);
        truth.remove(name);
        truth.put(names.get(1), value);
        truth.put(names.get(2), value);
      }
      default -> {
        subject.put(name, value);
        truth.put(name, value);
      }
    }
  }

  /** Undoes the last trial. */
  void restore() {
    chip.restore(state);
    truth = new TreeMap<>(stored);
    sawDamage = false;
  }

  /**
   * Mounts, reads, writes all over the volume, reads again, and accepts any loss.
   *
   * @return whether any read or write was refused for damage
   */
  boolean requireNoLie(long seed) {
    Subject subject = mountOrRefuse();
    if (subject == null) {
      return true;
    }
    unlessDamaged(
        () -> truth.compute(LAST, (name, value) -> wasCut(subject) ? BEFORE_LAST : value));
    requireTruth(subject, "at once");
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 150; i++) {
      unlessDamaged(() -> change(subject, random, 5));
      subject.volume().maintain(i % 50 == 0 ? 20_000_000 : 0);
    }
    requireTruth(subject, "after later writes");
    Subject later = reboot(chip, files);
    requireTruth(later, "at a later boot");
    if (sawDamage) {
      requireUsable(later);
    }
    return sawDamage;
  }

  private boolean wasCut(Subject subject) {
    return Arrays.equals(subject.get(LAST), BEFORE_LAST);
  }

  /** Null if the mount is refused, which must name damage and change nothing. */
  private Subject mountOrRefuse() {
    long before = chip.cutPoints();
    try {
      return Subject.mount(files, chip.flash());
    } catch (StorageException.Damaged e) {
      assertThat(chip.cutPoints()).as("programs and erases of a refusal").isEqualTo(before);
      return null;
    }
  }

  private void requireTruth(Subject subject, String when) {
    for (String name : names) {
      unlessDamaged(
          () -> {
            if (!Arrays.equals(subject.get(name), truth.get(name))) {
              throw new AssertionError("a read lies " + when + ", about " + name);
            }
          });
    }
    unlessDamaged(
        () -> {
          if (!Set.copyOf(namesIn(subject)).equals(truth.keySet())) {
            throw new AssertionError("the list of names lies " + when);
          }
        });
  }

  /** Everything can be listed and deleted, and all the room is there again. */
  void requireUsable(Subject subject) {
    subject.volume().acceptLoss();
    Subject later = reboot(chip, files);
    namesIn(later).forEach(later::delete);
    assertThat(later.volume().freeBytes())
        .as("free bytes, after the loss was accepted and all was deleted")
        .isEqualTo(later.volume().capacityBytes());
    byte[] value = bytes(1, (int) later.volume().freeBytes());
    later.put("all", value);
    assertThat(same(reboot(chip, files).contents(), Map.of("all", value))).isTrue();
  }

  static List<String> namesIn(Subject subject) {
    return subject instanceof Subject.Files in
        ? in.fs().list("/").stream().map(FileInfo::name).toList()
        : ((Subject.Keys) subject).store().keys();
  }

  private void unlessDamaged(Runnable access) {
    try {
      access.run();
    } catch (StorageException.Damaged e) {
      sawDamage = true;
    }
  }

  @Override
  public String toString() {
    return description;
  }
}
