package dev.norkit.chip;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * What a datasheet says of one kind of chip with the AMD command set. Immutable.
 *
 * <p>{@link Parts} has the built-in ones, and {@link #toBuilder} makes one that is "like this part,
 * except".
 */
public final class Part implements FlashPart {
  /** How long something takes, typically and at worst. */
  public record Time(long typicalNanos, long maxNanos) {}

  /** What only some parts have or do. */
  public enum Feature {
    /** Answers the CFI query, which includes a unique number. */
    CFI,
    /** Has a mode in which programming takes two cycles. */
    UNLOCK_BYPASS,
    /** High voltage on WP enters unlock bypass and shortens programming. */
    ACCELERATED_PROGRAM,
    /** WP low protects the outermost boot block. */
    WRITE_PROTECT,
    /** Has 256 read-only bytes behind command B8. */
    SECURITY_AREA,
    /** Gives 7F for both IDs while A8 is low. */
    CONTINUATION_ID,
    /** Takes autoselect, CFI and unlock bypass while an erase is suspended. */
    COMMANDS_IN_SUSPEND,
    /** Stays in autoselect until F0, where others leave it at the next command. */
    AUTOSELECT_UNTIL_RESET,
    /** F0 aborts a running or suspended erase. */
    RESET_ABORTS_ERASE,
    /** Programming a 1 over a 0 completes with no DQ5. */
    SILENT_OVERPROGRAM
  }

  /**
   * Whose datasheet to follow in the small things: which status bits are defined where, and how
   * long a reset, a refused program and a suspend in the erase window take.
   */
  public enum Dialect {
    /** As the M29W320D. */
    ST,
    /** As the M29W800A and M29F200. */
    EARLY_ST,
    /** As the MX29LV800. */
    MACRONIX,
    /** As the EN29F800. */
    EON
  }

  /** A private copy, which nothing changes. */
  private final PartBuilder values;

  private final Geometry geometry;
  private final Time[] eraseTimes;

  Part(PartBuilder values, Geometry geometry) {
    this.values = values;
    this.geometry = geometry;
    this.eraseTimes = new Time[geometry.blockCount()];
    Arrays.setAll(eraseTimes, block -> values.eraseTimeOf(geometry.blockSize(block)));
  }

  /** Starts a part from nothing. It needs at least a geometry, IDs, and program and erase times. */
  public static PartBuilder builder(String name) {
    return new PartBuilder(name);
  }

  /** Starts a part that is like this one. */
  public PartBuilder toBuilder() {
    return new PartBuilder(values);
  }

  @Override
  public String name() {
    return values.name;
  }

  @Override
  public Family family() {
    return Family.PARALLEL;
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int pageBytes() {
    return Width.X16.bytes();
  }

  /** Whether the small blocks are at the top of the address range. */
  public boolean topBoot() {
    return geometry.blockSize(0) > geometry.blockSize(geometry.blockCount() - 1);
  }

  public int makerId() {
    return values.makerId;
  }

  /** The x16 device code; x8 gives its low byte. */
  public int deviceId() {
    return values.deviceId;
  }

  /** The x16 word address of the first unlock cycle, and of commands. */
  public int unlock1() {
    return values.unlock1;
  }

  /** The x16 word address of the second unlock cycle. */
  public int unlock2() {
    return values.unlock2;
  }

  /** How many address lines, from A0, count in a command cycle. */
  public int decodedAddressBits() {
    return values.decodedAddressBits;
  }

  /** The bus cycle times that the part is sold with, in nanoseconds, fastest first. */
  public List<Integer> speedGrades() {
    return values.speedGrades;
  }

  @Override
  public int endurance() {
    return values.endurance;
  }

  public Time programTime(Width width) {
    return width == Width.X8 ? values.byteProgramTime : values.wordProgramTime;
  }

  /** The program time with high voltage on WP, or the usual x16 time if the part has no other. */
  public Time acceleratedProgramTime() {
    return Objects.requireNonNullElse(values.acceleratedProgramTime, values.wordProgramTime);
  }

  @Override
  public Time eraseTime(int block) {
    return eraseTimes[block];
  }

  public Time chipEraseTime() {
    return values.chipEraseTimeOf(geometry);
  }

  /** How long an erase command waits for more blocks; zero if it takes only one. */
  public long eraseWindowNanos() {
    return values.eraseWindowNanos;
  }

  public Time suspendLatency() {
    return values.suspendLatency;
  }

  @Override
  public Optional<Currents> currents() {
    return Optional.ofNullable(values.currents);
  }

  public Dialect dialect() {
    return values.dialect;
  }

  public Set<Feature> features() {
    return Collections.unmodifiableSet(values.features);
  }

  public boolean has(Feature feature) {
    return values.features.contains(feature);
  }

  @Override
  public String toString() {
    return name();
  }
}
