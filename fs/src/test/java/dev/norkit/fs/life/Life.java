package dev.norkit.fs.life;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeStats;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * One device, from formatting through many power cuts, beside a plain map. Cuts build on each
 * other: weak bits stay until they are erased, recoveries are cut too, and some of them over and
 * over.
 */
final class Life {
  /** What a life has been through, to show that the rare branches were reached. */
  enum Event {
    CUT_IN_A_CHANGE,
    CUT_IN_RECOVERY,
    CUT_IN_AN_ERASE,
    BOOT_LOOP,
    REFUSAL,
    COLLECTION,
    LEVELLING,
    WIPE,
    RETIREMENT
  }

  /** Segment headers are few of the bytes and most of the risk, so they are cut more often. */
  private static final int HEADER_BYTES = 200;

  private static final int LEAST_PAGE_BYTES = 128;
  private static final int MOST_BOOTS_WITHOUT_A_CUT = 500;

  final Map<Event, Long> events = new EnumMap<>(Event.class);

  private final SplittableRandom random;
  private final Chips.Kind kind;
  private final Geometry geometry;
  private final FlashChip chip;
  private final boolean files;
  private final boolean failing;
  private final int names;
  private final int smallBytes;
  private final int largeBytes;

  private Subject subject;
  private Map<String, byte[]> model = new TreeMap<>();

  /** What the change in flight would leave. */
  private Map<String, byte[]> next = model;

  private int odds;
  private long cuts;

  Life(long seed) {
    random = new SplittableRandom(seed);
    kind = Chips.Kind.values()[random.nextInt(Chips.Kind.values().length)];
    geometry = Chips.randomMap(kind, random);
    chip = Chips.of(kind, geometry, seed);
    files = random.nextBoolean();
    subject = Subject.format(files, chip.flash());
    int capacity = (int) subject.volume().capacityBytes();
    failing = geometry.blockCount() > 5 && random.nextInt(3) == 0;
    names = 3 + random.nextInt(random.nextInt(4) == 0 ? 60 : 6);
    smallBytes = 8 + random.nextInt(60);
    largeBytes = 1 + (failing ? capacity / 4 / names : capacity / (1 + random.nextInt(names)));
    // Half of the volumes are nearly full from the start.
    int fixed =
        failing ? 0 : random.nextBoolean() ? capacity * 4 / 5 : random.nextInt(capacity / 2 + 1);
    byte[] value = value(fixed);
    subject.put("static", value);
    model.put("static", value);
    if (failing) {
      Failure failure = Failure.values()[random.nextInt(Failure.values().length)];
      chip.failAt(random.nextInt(geometry.blockCount()), 2 + random.nextInt(6), failure);
    }
  }

  @Override
  public String toString() {
    return kind
        + " "
        + geometry
        + (files ? ", files" : ", keys")
        + (failing ? ", failing" : "")
        + ", after "
        + cuts
        + " cuts";
  }

  /** Lives until some number of cuts, and returns how many there were. */
  long live(int wanted) {
    chip.onCutPoint(this::perhapsCut);
    boolean wornOut = false;
    for (int quiet = 0; cuts < wanted && !wornOut; quiet++) {
      require(quiet < MOST_BOOTS_WITHOUT_A_CUT, "it takes no changes, but is not read-only");
      odds = 4 << random.nextInt(kind == Chips.Kind.SPI ? 5 : 8);
      try {
        for (int i = random.nextInt(30); i >= 0; i--) {
          change();
        }
        noteWork(subject.volume().stats());
        // A mount may learn only from a write that no segment is left, so that gets a few boots.
        wornOut = quiet > 4 && subject.volume().isReadOnly();
        cuts += chip.erasing() ? count(Event.CUT_IN_AN_ERASE) : 0;
        chip.powerOff();
      } catch (PowerCut e) {
        cuts += count(Event.CUT_IN_A_CHANGE);
        quiet = 0;
      }
      recover();
      wornOut |= subject.volume().isReadOnly();
    }
    odds = 0;
    checkNothingLeaked();
    return cuts;
  }

  private void perhapsCut(CutPoint point) {
    boolean risky =
        point.kind() != CutPoint.Kind.PROGRAM
            || point.address() - geometry.blockStart(point.block()) < HEADER_BYTES;
    if (odds > 0 && random.nextInt(risky ? 2 + odds / 4 : odds) == 0) {
      if (point.kind() != CutPoint.Kind.PROGRAM) {
        count(Event.CUT_IN_AN_ERASE);
      }
      chip.powerOff(
          point.outcomes().get(random.nextInt(point.outcomes().size())), random.nextLong());
    }
  }

  private int count(Event event) {
    events.merge(event, 1L, Long::sum);
    return 1;
  }

  private void recover() {
    boolean loop = random.nextInt(10) == 0;
    int nested = loop ? 10 + count(Event.BOOT_LOOP) + random.nextInt(40) : random.nextInt(4);
    for (subject = null; subject == null; nested--) {
      chip.powerOn();
      odds = nested <= 0 ? 0 : 1 << random.nextInt(loop ? 5 : 7);
      try {
        subject = Subject.mount(files, chip.flash());
      } catch (PowerCut e) {
        cuts += count(Event.CUT_IN_RECOVERY);
      }
    }
    odds = 0;
    require(failing || subject.volume().damageAtMount().isEmpty(), "a cut passed for damage");
    require(failing || !subject.volume().isReadOnly(), "it turned read-only");
    Map<String, byte[]> found = subject.contents();
    require(same(found, model) || same(found, next), "the contents are neither old nor new");
    model = found;
    next = found;
  }

  private void change() {
    String name = name();
    byte[] value = value(random.nextInt(random.nextInt(5) == 0 ? largeBytes : smallBytes));
    byte[] old = model.getOrDefault(name, new byte[0]);
    next = new TreeMap<>(model);
    switch (random.nextInt(files ? 16 : 13)) {
      case 0 -> {
        next.remove(name);
        attempt(false, () -> subject.delete(name));
      }
      case 1 -> subject.volume().maintain(random.nextLong(1_000_000L << random.nextInt(8)));
      case 2, 3, 4 -> {
        int offset = random.nextInt(old.length + (random.nextInt(4) == 0 ? 300 : 1));
        byte[] grown =
            Arrays.copyOf(old, Math.max(old.length, value.length == 0 ? 0 : offset + value.length));
        System.arraycopy(value, 0, grown, Math.min(offset, grown.length), value.length);
        next.put(name, grown);
        attempt(true, () -> subject.write(name, offset, value));
      }
      case 5 -> swap(name, value);
      case 6, 7 -> replace(name, old.length);
      case 8 -> perhapsWipe();
      case 13, 14, 15 -> changeFile((Subject.Files) subject, name, old, value);
      default -> {
        next.put(name, value);
        boolean promised = Math.max(1, value.length) <= subject.volume().freeBytes();
        attempt(!promised, () -> subject.put(name, value));
      }
    }
    model = next;
  }

  private void swap(String deleted, byte[] value) {
    String first = name();
    String second = name();
    next.remove(deleted);
    next.put(first, value);
    next.put(second, value);
    attempt(true, () -> subject.swap(deleted, first, second, value));
  }

  /**
   * A small value that was put whole can be replaced by one of its size, however full the volume.
   */
  private void replace(String name, int size) {
    byte[] value = value(size);
    next.put(name, value);
    attempt(true, () -> subject.put(name, value));
    if (next.get(name) == value && size <= kind.blockBytes / 8) {
      model = next;
      next = new TreeMap<>(model);
      next.put(name, value(size));
      attempt(false, () -> subject.put(name, next.get(name)));
    }
  }

  private void perhapsWipe() {
    if (random.nextInt(40) == 0) {
      count(Event.WIPE);
      attempt(false, subject.volume()::wipe);
    }
  }

  private void changeFile(Subject.Files subject, String name, byte[] old, byte[] value) {
    int size = random.nextInt(old.length + value.length + 1);
    if (random.nextInt(3) == 0) {
      next.put(name, Arrays.copyOf(old, size));
      boolean grows = size > old.length || !model.containsKey(name);
      // A last byte that was in a hole has to be stored, and costs more where a page starts.
      boolean fillsHole = size < old.length && size % LEAST_PAGE_BYTES == 1 && old[size - 1] == 0;
      attempt(grows || fillsHole, () -> subject.truncate(name, size));
    } else {
      byte[] grown = Arrays.copyOf(old, old.length + value.length);
      System.arraycopy(value, 0, grown, old.length, value.length);
      next.put(name, Arrays.copyOfRange(grown, size, grown.length));
      attempt(true, () -> subject.turnRing(name, value, size));
    }
  }

  private void attempt(boolean mayBeFull, Runnable change) {
    try {
      change.run();
    } catch (StorageException.Full | StorageException.ReadOnly e) {
      if (!failing && (!mayBeFull || e instanceof StorageException.ReadOnly)) {
        throw new AssertionError("it is stuck", e);
      }
      count(Event.REFUSAL);
      next = model;
    }
  }

  private void noteWork(VolumeStats stats) {
    events.merge(Event.COLLECTION, Math.min(1, stats.collectionBytes()), Long::sum);
    events.merge(Event.LEVELLING, Math.min(1, stats.levellingBytes()), Long::sum);
  }

  /** After all those cuts, an emptied volume must take as much as a new one. */
  private void checkNothingLeaked() {
    var damage = subject.volume().check().damage();
    require(failing || damage.isEmpty(), "a check finds " + damage);
    int retired = subject.volume().stats().retiredBlocks().size();
    events.merge(Event.RETIREMENT, (long) retired, Long::sum);
    require(failing || retired == 0, "a sound block was retired");
    if (!subject.volume().isReadOnly()) {
      model.keySet().forEach(name -> attempt(false, () -> subject.delete(name)));
      long free = subject.volume().freeBytes();
      require(
          free == subject.volume().capacityBytes() || (failing && subject.volume().isReadOnly()),
          "space has leaked");
      byte[] all = value((int) free);
      attempt(false, () -> subject.put("all", all));
      require(failing || Arrays.equals(subject.get("all"), all), "the last value differs");
    }
  }

  private String name() {
    int number = random.nextInt(names);
    return number % 7 == 6 ? "a name that is too long to stay in a leaf " + number : "n" + number;
  }

  /** Runs of FF hide how far a write got, and runs of zeros look like marks. */
  private byte[] value(int length) {
    byte[] value = new byte[length];
    random.nextBytes(value);
    if (length > 1 && random.nextInt(3) == 0) {
      Arrays.fill(value, 0, length - 1, (byte) (random.nextBoolean() ? 0 : 0xFF));
    }
    return value;
  }

  private static boolean same(Map<String, byte[]> one, Map<String, byte[]> other) {
    return one.keySet().equals(other.keySet())
        && one.keySet().stream().allMatch(name -> Arrays.equals(one.get(name), other.get(name)));
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise + "; at mount: " + subject.volume().damageAtMount());
    }
  }
}
