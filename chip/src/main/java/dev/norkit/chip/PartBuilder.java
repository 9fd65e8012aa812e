package dev.norkit.chip;

import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the values of a {@link Part}, whose accessors say what each one means. */
public final class PartBuilder {
  static final Time UNSET = new Time(-1, -1);

  String name;
  @Nullable Geometry geometry;
  int makerId = -1;
  int deviceId = -1;
  int unlock1 = 0x555;
  int unlock2 = 0x2AA;
  int decodedAddressBits = 11;
  List<Integer> speedGrades = List.of(70);
  int endurance = 100_000;
  Time byteProgramTime = UNSET;
  Time wordProgramTime = UNSET;
  @Nullable Time acceleratedProgramTime;
  Time eraseTime = UNSET;
  final Map<Integer, Time> eraseTimeBySize = new HashMap<>();
  @Nullable Time chipEraseTime;
  long eraseWindowNanos = 50_000;
  Time suspendLatency = new Time(20_000, 20_000);
  Part.Dialect dialect = Part.Dialect.ST;
  @Nullable Currents currents;
  final Set<Feature> features = EnumSet.noneOf(Feature.class);

  PartBuilder(String name) {
    this.name = name;
  }

  PartBuilder(PartBuilder other) {
    name = other.name;
    geometry = other.geometry;
    makerId = other.makerId;
    deviceId = other.deviceId;
    unlock1 = other.unlock1;
    unlock2 = other.unlock2;
    decodedAddressBits = other.decodedAddressBits;
    speedGrades = other.speedGrades;
    endurance = other.endurance;
    byteProgramTime = other.byteProgramTime;
    wordProgramTime = other.wordProgramTime;
    acceleratedProgramTime = other.acceleratedProgramTime;
    eraseTime = other.eraseTime;
    eraseTimeBySize.putAll(other.eraseTimeBySize);
    chipEraseTime = other.chipEraseTime;
    eraseWindowNanos = other.eraseWindowNanos;
    suspendLatency = other.suspendLatency;
    dialect = other.dialect;
    currents = other.currents;
    features.addAll(other.features);
  }

  public PartBuilder name(String name) {
    this.name = name;
    return this;
  }

  public PartBuilder geometry(Geometry geometry) {
    this.geometry = geometry;
    return this;
  }

  public PartBuilder makerId(int makerId) {
    this.makerId = makerId;
    return this;
  }

  public PartBuilder deviceId(int deviceId) {
    this.deviceId = deviceId;
    return this;
  }

  /** The x16 word addresses of the two unlock cycles; 555 and 2AA unless set. */
  public PartBuilder unlock(int first, int second) {
    unlock1 = first;
    unlock2 = second;
    return this;
  }

  public PartBuilder decodedAddressBits(int bits) {
    decodedAddressBits = bits;
    return this;
  }

  /** Bus cycle times in nanoseconds, in any order. */
  public PartBuilder speedGrades(List<Integer> cycleNanos) {
    speedGrades = cycleNanos.stream().distinct().sorted().toList();
    return this;
  }

  public PartBuilder endurance(int cycles) {
    endurance = cycles;
    return this;
  }

  /** The program time in both widths. */
  public PartBuilder programTime(Time time) {
    return programTime(Width.X8, time).programTime(Width.X16, time);
  }

  public PartBuilder programTime(Width width, Time time) {
    if (width == Width.X8) {
      byteProgramTime = time;
    } else {
      wordProgramTime = time;
    }
    return this;
  }

  public PartBuilder acceleratedProgramTime(Time time) {
    acceleratedProgramTime = time;
    return this;
  }

  /** The erase time of every block, in place of any set by size. */
  public PartBuilder eraseTime(Time time) {
    eraseTimeBySize.clear();
    eraseTime = time;
    return this;
  }

  /** The erase time of the blocks of one size. */
  public PartBuilder eraseTime(int blockSizeBytes, Time time) {
    eraseTimeBySize.put(blockSizeBytes, time);
    return this;
  }

  /** Unless set, a chip erase takes as long as erasing each block. */
  public PartBuilder chipEraseTime(Time time) {
    chipEraseTime = time;
    return this;
  }

  public PartBuilder eraseWindowNanos(long nanos) {
    eraseWindowNanos = nanos;
    return this;
  }

  public PartBuilder suspendLatency(Time time) {
    suspendLatency = time;
    return this;
  }

  public PartBuilder dialect(Part.Dialect dialect) {
    this.dialect = dialect;
    return this;
  }

  /** What the part draws, or null if that is not known. */
  public PartBuilder currents(@Nullable Currents currents) {
    this.currents = currents;
    return this;
  }

  public PartBuilder feature(Feature feature, boolean present) {
    if (present) {
      features.add(feature);
    } else {
      features.remove(feature);
    }
    return this;
  }

  /**
   * The part as it stands; the builder can be changed and used again.
   *
   * @throws InputException with the reason, if a value is missing or the values do not fit together
   */
  public Part build() {
    return new Part(new PartBuilder(this), PartRules.check(this));
  }

  Time eraseTimeOf(int blockSizeBytes) {
    return eraseTimeBySize.getOrDefault(blockSizeBytes, eraseTime);
  }

  Time chipEraseTimeOf(Geometry blocks) {
    if (chipEraseTime != null) {
      return chipEraseTime;
    }
    long typical = 0;
    long max = 0;
    for (int block = 0; block < blocks.blockCount(); block++) {
      Time time = eraseTimeOf(blocks.blockSize(block));
      typical += time.typicalNanos();
      max += time.maxNanos();
    }
    return new Time(typical, max);
  }
}
