package dev.norkit.chip;

import dev.norkit.chip.Part.Time;
import java.util.Optional;

/**
 * What a datasheet says of a microcontroller's own flash. Immutable.
 *
 * <p>{@link Parts#mcu} has the built-in ones, and {@link #toBuilder} makes one that is "like this
 * part, except".
 */
public final class McuPart implements FlashPart {
  /** What happens when a write unit is programmed again before it is erased. */
  public enum Rewrite {
    /** It clears more bits, any number of times. */
    ALLOWED,
    /** A second write clears more bits. Any further one is taken, and may not hold. */
    TWICE,
    /** The controller reports an error and changes nothing, unless the new data is all zeros. */
    REFUSED,
    /** It is taken, and spoils the unit. */
    SPOILS
  }

  /** A private copy, which nothing changes. */
  private final McuPartBuilder values;

  McuPart(McuPartBuilder values) {
    this.values = values;
  }

  /** Starts a part that is like this one. */
  public McuPartBuilder toBuilder() {
    return new McuPartBuilder(values);
  }

  @Override
  public String name() {
    return values.name;
  }

  @Override
  public Family family() {
    return Family.MCU;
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

  @Override
  public int writeUnit() {
    return values.writeUnit;
  }

  /** The most bytes that one program or one read takes. Above the write unit only if rewritable. */
  public int wordBytes() {
    return values.wordBytes;
  }

  @Override
  public int pageBytes() {
    return values.wordBytes;
  }

  @Override
  public boolean rewritable() {
    return values.rewrite == Rewrite.ALLOWED;
  }

  public Rewrite rewrite() {
    return values.rewrite;
  }

  /** Whether each write unit has a code that corrects one wrong bit, and faults at two. */
  public boolean ecc() {
    return values.ecc;
  }

  /** How long reading one word takes. */
  public long readNanos() {
    return values.readNanos;
  }

  /** How long programming one word takes, or any part of it. */
  public Time programTime() {
    return values.programTime;
  }

  @Override
  public Time eraseTime(int block) {
    return values.eraseTimeBySize.getOrDefault(geometry().blockSize(block), values.eraseTime);
  }

  /** Empty if no one command erases all of the flash. */
  public Optional<Time> chipEraseTime() {
    return Optional.ofNullable(values.chipEraseTime);
  }

  @Override
  public String toString() {
    return name();
  }
}
