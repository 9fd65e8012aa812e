package dev.norkit.chip;

/** How many data lines the chip uses, as its BYTE pin selects. */
public enum Width {
  X8,
  X16;

  /** The bytes in one bus cycle. */
  public int bytes() {
    return this == X8 ? 1 : 2;
  }

  /** A word with every bit set, which is how erased cells read. */
  public int ones() {
    return this == X8 ? 0xFF : 0xFFFF;
  }

  /**
   * Where an unlock cycle goes, given its x16 word address. In x8 the alternating bits carry on
   * into the lowest line, so 555 and 2AA become AAA and 555. It is public because the driver and
   * the model both need it.
   */
  public int unlockAddress(int wordAddress) {
    return wordAddress << 1 | (this == X8 ? ~wordAddress & 1 : 0);
  }
}
