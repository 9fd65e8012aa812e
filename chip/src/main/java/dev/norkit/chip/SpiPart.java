package dev.norkit.chip;

import dev.norkit.chip.Part.Time;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a datasheet says of one kind of SPI NOR chip. A block is its smallest erase, which
 * datasheets call a sector. Immutable.
 *
 * <p>{@link Parts#spi} has the built-in ones, and {@link #toBuilder} makes one that is "like this
 * part, except".
 */
public final class SpiPart implements FlashPart {
  /** Whose registers and extra commands the part has. */
  public enum Dialect {
    /** As the W25Q128JV, or above 16 MiB as the W25Q256JV. */
    WINBOND,
    /** As the MX25R6435F. */
    MACRONIX,
    /** As the GD25Q32C. */
    GIGADEVICE
  }

  /** A command that erases an aligned run of several blocks. */
  public record LargeErase(int sizeBytes, int opcode, Time time) {}

  /** The short waits that a part needs. */
  public enum Delay {
    /** From a suspend command until the chip is ready. Zero on a part that cannot suspend. */
    SUSPEND,
    /** How long a resumed erase must run to make any progress. */
    RESUMED_ERASE,
    /** How long a resumed program must run to make any progress. */
    RESUMED_PROGRAM,
    /** From the command until the chip is in deep power-down. */
    SLEEP,
    /** From leaving deep power-down until the chip listens. */
    WAKE,
    /** From a reset until the chip listens. */
    RESET,
    /** The same, when the reset aborts an erase. */
    RESET_IN_ERASE,
    /** From power-up until the chip takes writes; unless it is a Winbond, reads too. */
    POWER_UP
  }

  /** A private copy, which nothing changes. */
  private final SpiPartBuilder values;

  private final List<LargeErase> largeErases;
  private final @Nullable SpiPart otherPowerMode;

  /** What each byte after the first adds, so that a whole page takes no less than its time. */
  private final Time nextByte;

  SpiPart(SpiPartBuilder values, List<LargeErase> largeErases, @Nullable SpiPart otherPowerMode) {
    this.values = values;
    this.largeErases = largeErases;
    this.otherPowerMode = otherPowerMode;
    Time first = values.firstByteTime;
    Time page = values.pageTime;
    nextByte =
        new Time(
            slope(values.nextByteTime.typicalNanos(), page.typicalNanos() - first.typicalNanos()),
            slope(values.nextByteTime.maxNanos(), page.maxNanos() - first.maxNanos()));
  }

  /** Starts a part that is like this one. */
  public SpiPartBuilder toBuilder() {
    return new SpiPartBuilder(values);
  }

  @Override
  public String name() {
    return values.name;
  }

  @Override
  public Family family() {
    return Family.SPI;
  }

  @Override
  public Geometry geometry() {
    return values.geometry;
  }

  @Override
  public int endurance() {
    return values.endurance;
  }

  @Override
  public Optional<Currents> currents() {
    return Optional.ofNullable(values.currents);
  }

  /** The three bytes that command 9F gives, the maker's highest. */
  public int jedecId() {
    return values.jedecId;
  }

  public Dialect dialect() {
    return values.dialect;
  }

  /** A program covers at most one aligned page of this size. */
  @Override
  public int pageBytes() {
    return values.pageBytes;
  }

  public long maxClockHertz() {
    return values.maxClockHertz;
  }

  /** The limit for command 03, which has no dummy byte. */
  public long plainReadClockHertz() {
    return Math.min(values.plainReadClockHertz, values.maxClockHertz);
  }

  /** How long one program of so many bytes takes, from one to a page. */
  public Time programTime(int bytes) {
    Time first = values.firstByteTime;
    Time page = values.pageTime;
    long typical =
        Math.min(page.typicalNanos(), first.typicalNanos() + (bytes - 1) * nextByte.typicalNanos());
    long max = Math.min(page.maxNanos(), first.maxNanos() + (bytes - 1) * nextByte.maxNanos());
    return new Time(typical, Math.max(typical, max));
  }

  /** The command that erases one block. */
  public int eraseOpcode() {
    return values.eraseOpcode;
  }

  @Override
  public Time eraseTime(int block) {
    Objects.checkIndex(block, geometry().blockCount());
    return values.eraseTime;
  }

  /** The erases of several blocks, smallest first. */
  public List<LargeErase> largeErases() {
    return largeErases;
  }

  public Time chipEraseTime() {
    return Objects.requireNonNullElseGet(
        values.chipEraseTime, () -> PartRules.times(values.eraseTime, geometry().blockCount()));
  }

  public Time statusWriteTime() {
    return values.statusWriteTime;
  }

  public long nanos(Delay delay) {
    return values.delays.getOrDefault(delay, 0L);
  }

  /** Whether the part has two power modes, and starts in the faster one. */
  public boolean highPerformance() {
    return values.highPerformance;
  }

  /**
   * The figures that hold once firmware has switched the power mode; this part's, if it has one.
   */
  public SpiPart inOtherPowerMode() {
    return otherPowerMode == null ? this : otherPowerMode;
  }

  /**
   * A copy of the maker's own SFDP table, from address 0. Empty for a part whose blocks or times
   * have been changed, for which the model works one out.
   */
  public Optional<byte[]> makersSfdp() {
    return Optional.ofNullable(values.sfdp).map(byte[]::clone);
  }

  @Override
  public String toString() {
    return name();
  }

  private long slope(long statedNanos, long riseNanos) {
    int more = values.pageBytes - 1;
    return Math.max(statedNanos, (riseNanos + more - 1) / more);
  }
}
