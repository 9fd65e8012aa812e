package dev.norkit.chip;

import static dev.norkit.chip.PartRules.require;

import dev.norkit.chip.McuPart.Rewrite;
import dev.norkit.chip.Part.Time;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the values of an {@link McuPart}, whose accessors say what each one means. */
public final class McuPartBuilder {
  private static final int MAX_WORD_BYTES = 512;
  private static final int MIN_ECC_UNIT_BYTES = 2;
  private static final long MAX_READ_NANOS = 1_000_000;

  String name;
  Geometry geometry;
  int endurance = 10_000;
  @Nullable Currents currents;
  int writeUnit = 1;
  int wordBytes = 1;
  Rewrite rewrite = Rewrite.ALLOWED;
  boolean ecc;
  long readNanos;
  Time programTime = PartBuilder.UNSET;
  Time eraseTime = PartBuilder.UNSET;
  final Map<Integer, Time> eraseTimeBySize = new HashMap<>();
  @Nullable Time chipEraseTime;

  McuPartBuilder(String name, Geometry geometry) {
    this.name = name;
    this.geometry = geometry;
  }

  McuPartBuilder(McuPartBuilder other) {
    this(other.name, other.geometry);
    endurance = other.endurance;
    currents = other.currents;
    writeUnit = other.writeUnit;
    wordBytes = other.wordBytes;
    rewrite = other.rewrite;
    ecc = other.ecc;
    readNanos = other.readNanos;
    programTime = other.programTime;
    eraseTime = other.eraseTime;
    eraseTimeBySize.putAll(other.eraseTimeBySize);
    chipEraseTime = other.chipEraseTime;
  }

  public McuPartBuilder name(String name) {
    this.name = name;
    return this;
  }

  /** Any blocks that are whole words. Other blocks have no chip erase, until one is set. */
  public McuPartBuilder geometry(Geometry geometry) {
    chipEraseTime = geometry.equals(this.geometry) ? chipEraseTime : null;
    this.geometry = geometry;
    return this;
  }

  public McuPartBuilder endurance(int cycles) {
    endurance = cycles;
    return this;
  }

  /** What the part draws, or null if that is not known. */
  public McuPartBuilder currents(@Nullable Currents currents) {
    this.currents = currents;
    return this;
  }

  /** A power of two up to 512. It sets the word to the same size. */
  public McuPartBuilder writeUnit(int bytes) {
    writeUnit = bytes;
    wordBytes = bytes;
    return this;
  }

  public McuPartBuilder wordBytes(int bytes) {
    wordBytes = bytes;
    return this;
  }

  public McuPartBuilder rewrite(Rewrite rewrite) {
    this.rewrite = rewrite;
    return this;
  }

  public McuPartBuilder ecc(boolean on) {
    ecc = on;
    return this;
  }

  public McuPartBuilder readNanos(long nanos) {
    readNanos = nanos;
    return this;
  }

  public McuPartBuilder programTime(Time time) {
    programTime = time;
    return this;
  }

  /** The erase time of every block, in place of any set by size. */
  public McuPartBuilder eraseTime(Time time) {
    eraseTimeBySize.clear();
    eraseTime = time;
    return this;
  }

  /** The erase time of the blocks of one size. */
  public McuPartBuilder eraseTime(int blockSizeBytes, Time time) {
    eraseTimeBySize.put(blockSizeBytes, time);
    return this;
  }

  /** Null if no one command erases all of the flash. */
  public McuPartBuilder chipEraseTime(@Nullable Time time) {
    chipEraseTime = time;
    return this;
  }

  /**
   * The part as it stands; the builder can be changed and used again.
   *
   * @throws InputException with the reason, if the values do not fit together
   */
  public McuPart build() {
    PartRules.checkBasics(name, geometry, endurance);
    checkUnits();
    require(readNanos >= 1 && readNanos <= MAX_READ_NANOS, "a read must take from 1ns to 1ms");
    PartRules.checkTime("program time", programTime);
    if (chipEraseTime != null) {
      PartRules.checkEraseTime("chip erase time", chipEraseTime);
    }
    McuPart part = new McuPart(new McuPartBuilder(this));
    for (int block = 0; block < geometry.blockCount(); block++) {
      PartRules.checkEraseTime("block erase time", part.eraseTime(block));
    }
    return part;
  }

  private void checkUnits() {
    for (int bytes : new int[] {writeUnit, wordBytes}) {
      require(
          Integer.bitCount(bytes) == 1 && bytes > 0 && bytes <= MAX_WORD_BYTES,
          "a write unit or a word is a power of two up to 512 B, not " + bytes + " B");
    }
    require(wordBytes >= writeUnit, "a word cannot be smaller than the write unit");
    require(
        wordBytes == writeUnit || rewrite == Rewrite.ALLOWED,
        "a word can be larger than the write unit only where writing again is allowed");
    require(
        !ecc || rewrite == Rewrite.REFUSED || rewrite == Rewrite.SPOILS,
        "with ECC, writing again is either refused or spoils the unit");
    require(!ecc || writeUnit >= MIN_ECC_UNIT_BYTES, "ECC needs a write unit of at least 2 B");
    PartRules.checkWhole(geometry, wordBytes, wordBytes == writeUnit ? "write units" : "words");
  }
}
