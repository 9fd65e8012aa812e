package dev.norkit.chip;

import dev.norkit.chip.Part.Time;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.LargeErase;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Collects the values of an {@link SpiPart}, whose accessors say what each one means. */
public final class SpiPartBuilder {
  String name;
  Geometry geometry;
  int endurance = 100_000;
  @Nullable Currents currents;
  int jedecId;
  SpiPart.Dialect dialect = SpiPart.Dialect.WINBOND;
  int pageBytes = 256;
  long maxClockHertz;
  long plainReadClockHertz;
  Time firstByteTime = PartBuilder.UNSET;
  Time nextByteTime = new Time(0, 0);
  Time pageTime = PartBuilder.UNSET;
  int eraseOpcode = 0x20;
  Time eraseTime = PartBuilder.UNSET;
  final Map<Integer, LargeErase> largeErases = new TreeMap<>();
  @Nullable Time chipEraseTime;
  Time statusWriteTime = PartBuilder.UNSET;
  final Map<Delay, Long> delays = new EnumMap<>(Delay.class);
  boolean highPerformance;
  @Nullable SpiPart otherPowerMode;

  /** Dropped by each change to what it describes. */
  byte @Nullable [] sfdp;

  SpiPartBuilder(String name, Geometry geometry) {
    this.name = name;
    this.geometry = geometry;
  }

  SpiPartBuilder(SpiPartBuilder other) {
    this(other.name, other.geometry);
    endurance = other.endurance;
    currents = other.currents;
    jedecId = other.jedecId;
    dialect = other.dialect;
    pageBytes = other.pageBytes;
    maxClockHertz = other.maxClockHertz;
    plainReadClockHertz = other.plainReadClockHertz;
    firstByteTime = other.firstByteTime;
    nextByteTime = other.nextByteTime;
    pageTime = other.pageTime;
    eraseOpcode = other.eraseOpcode;
    eraseTime = other.eraseTime;
    largeErases.putAll(other.largeErases);
    chipEraseTime = other.chipEraseTime;
    statusWriteTime = other.statusWriteTime;
    delays.putAll(other.delays);
    highPerformance = other.highPerformance;
    otherPowerMode = other.otherPowerMode;
    sfdp = other.sfdp;
  }

  public SpiPartBuilder name(String name) {
    this.name = name;
    return this;
  }

  /** Any blocks that are whole pages. The time of a chip erase follows the size. */
  public SpiPartBuilder geometry(Geometry geometry) {
    if (chipEraseTime != null) {
      chipEraseTime =
          PartRules.times(chipEraseTime, (double) geometry.sizeBytes() / this.geometry.sizeBytes());
    }
    this.geometry = geometry;
    return redescribed();
  }

  public SpiPartBuilder endurance(int cycles) {
    endurance = cycles;
    return this;
  }

  /** What the part draws, or null if that is not known. */
  public SpiPartBuilder currents(@Nullable Currents currents) {
    this.currents = currents;
    return this;
  }

  public SpiPartBuilder jedecId(int id) {
    jedecId = id;
    return this;
  }

  /** Another dialect has no second power mode. */
  public SpiPartBuilder dialect(SpiPart.Dialect dialect) {
    if (dialect == this.dialect) {
      return this;
    }
    this.dialect = dialect;
    otherPowerMode = null;
    highPerformance = false;
    return redescribed();
  }

  /** A power of two from 2 to 4096. */
  public SpiPartBuilder pageBytes(int bytes) {
    pageBytes = bytes;
    return redescribed();
  }

  public SpiPartBuilder maxClockHertz(long hertz) {
    maxClockHertz = hertz;
    return this;
  }

  public SpiPartBuilder plainReadClockHertz(long hertz) {
    plainReadClockHertz = hertz;
    return this;
  }

  /** The time for a whole page. No shorter program takes longer. */
  public SpiPartBuilder pageTime(Time time) {
    pageTime = time;
    return redescribed();
  }

  /** The time for one byte, and the least that each further byte adds, which may be zero. */
  public SpiPartBuilder byteTimes(Time first, Time next) {
    firstByteTime = first;
    nextByteTime = next;
    return redescribed();
  }

  /** 20 unless set. */
  public SpiPartBuilder eraseOpcode(int opcode) {
    eraseOpcode = opcode;
    return redescribed();
  }

  /** The erase time of every block. */
  public SpiPartBuilder eraseTime(Time time) {
    eraseTime = time;
    return redescribed();
  }

  /**
   * Adds an erase of several blocks, in place of any with that size or opcode. The part has it only
   * if each multiple of the size is a block boundary, and it is larger than any block.
   */
  public SpiPartBuilder largeErase(int sizeBytes, int opcode, Time time) {
    largeErases.values().removeIf(erase -> erase.opcode() == opcode);
    largeErases.put(sizeBytes, new LargeErase(sizeBytes, opcode, time));
    return redescribed();
  }

  public SpiPartBuilder noLargeErases() {
    largeErases.clear();
    return redescribed();
  }

  /** With null, a chip erase takes as long as erasing each block. */
  public SpiPartBuilder chipEraseTime(@Nullable Time time) {
    chipEraseTime = time;
    return redescribed();
  }

  public SpiPartBuilder statusWriteTime(Time time) {
    statusWriteTime = time;
    return this;
  }

  public SpiPartBuilder delay(Delay delay, long nanos) {
    delays.put(delay, nanos);
    return redescribed();
  }

  /**
   * The part as it stands; the builder can be changed and used again.
   *
   * @throws InputException with the reason, if the values do not fit together
   */
  public SpiPart build() {
    List<LargeErase> fitting = SpiPartRules.check(this);
    SpiPart other =
        otherPowerMode == null
            ? null
            : otherPowerMode.toBuilder().name(name).geometry(geometry).pageBytes(pageBytes).build();
    return new SpiPart(new SpiPartBuilder(this), fitting, other);
  }

  private SpiPartBuilder redescribed() {
    sfdp = null;
    return this;
  }
}
