package dev.norkit.chip;

import java.util.Optional;

/**
 * What a datasheet says of one kind of flash, in the terms that all families share. Immutable.
 * {@link Parts#every} has the built-in ones.
 */
public sealed interface FlashPart permits Part, SpiPart, McuPart {
  /** How the flash is connected. */
  enum Family {
    /** Parallel NOR with the AMD command set. */
    PARALLEL,
    /** Serial NOR on an SPI bus. */
    SPI,
    /** A microcontroller's own flash. */
    MCU
  }

  String name();

  Family family();

  Geometry geometry();

  /** The erase cycles that each block is rated for. */
  int endurance();

  Part.Time eraseTime(int block);

  /** As {@link Flash#writeUnit}. */
  default int writeUnit() {
    return 1;
  }

  /** As {@link Flash#rewritable}. */
  default boolean rewritable() {
    return true;
  }

  /** As {@link Flash#pageBytes}; on parallel NOR, in x16. */
  int pageBytes();

  /** What the part draws, if that is known. */
  Optional<Currents> currents();
}
