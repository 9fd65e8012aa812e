package dev.norkit.chip.model;

import java.util.Locale;

/**
 * Something that firmware did wrong, and that a real chip would have swallowed with at most a flag.
 *
 * @param count how often it happened
 * @param firstAddress the address on the chip at which it first happened, or -1 for a command that
 *     has none
 */
public record Mistake(Kind kind, long count, int firstAddress) {
  /** What was wrong. */
  public enum Kind {
    NO_WRITE_ENABLE("a program, erase or status write with no write enable was dropped"),
    PAGE_WRAP("a program ran past the end of its page and wrapped to the page's start"),
    READ_WHILE_BUSY("a read while the chip was busy gave no data"),
    ONE_OVER_ZERO("a 1 was programmed over a 0, which stayed 0"),
    STARVED_ERASE("an erase was suspended too soon after its resume, and made no progress"),
    TOO_MANY_WRITES("a write unit was programmed more often than allowed between erases"),
    COMMAND_WHILE_BUSY("a command while the chip was busy, suspended or starting up was dropped"),
    COMMAND_WHILE_ASLEEP("a command in deep power-down was dropped"),
    SUSPENDED_AREA("an area was read or programmed while its erase or program was suspended"),
    PROTECTED_AREA("a write to a protected area or register was dropped"),
    WRONG_LENGTH("a command with too few or too many bytes was dropped"),
    CLOCK_TOO_FAST("a command was clocked faster than the part allows");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    /** The mistake and its effect, as a sentence with no capital and no full stop. */
    public String description() {
      return words;
    }
  }

  @Override
  public String toString() {
    String times = count == 1 ? "once" : String.format(Locale.ROOT, "%,d times", count);
    String place = String.format(count == 1 ? ", at 0x%X" : ", first at 0x%X", firstAddress);
    return kind.words + " (" + times + (firstAddress < 0 ? "" : place) + ")";
  }
}
