package dev.norkit.firmware.internal.host;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The last few calls that a boot has made to the chip. Repeats of one call share an entry. */
final class CallLog {
  /** How to word a call from its two numbers. */
  interface Wording {
    String of(long first, long second);
  }

  private static final int ENTRIES = 4;

  private final Wording[] wordings = new Wording[ENTRIES];
  private final long[] firsts = new long[ENTRIES];
  private final long[] seconds = new long[ENTRIES];
  private final long[] repeats = new long[ENTRIES];
  private int newest;

  /** The wording for a function that takes an address and a length. */
  static Wording range(String function) {
    return (address, length) ->
        String.format(Locale.ROOT, "%s(0x%X, %d)", function, (int) address, length & 0xFFFFFFFFL);
  }

  @SuppressWarnings("ReferenceEquality") // Wordings are constants.
  void add(Wording wording, long first, long second) {
    if (wordings[newest] != wording || firsts[newest] != first || seconds[newest] != second) {
      newest = (newest + 1) % ENTRIES;
      wordings[newest] = wording;
      firsts[newest] = first;
      seconds[newest] = second;
      repeats[newest] = 0;
    }
    repeats[newest]++;
  }

  CallLog copy() {
    CallLog copy = new CallLog();
    System.arraycopy(wordings, 0, copy.wordings, 0, ENTRIES);
    System.arraycopy(firsts, 0, copy.firsts, 0, ENTRIES);
    System.arraycopy(seconds, 0, copy.seconds, 0, ENTRIES);
    System.arraycopy(repeats, 0, copy.repeats, 0, ENTRIES);
    copy.newest = newest;
    return copy;
  }

  /** The oldest first. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (int age = ENTRIES - 1; age >= 0; age--) {
      int at = Math.floorMod(newest - age, ENTRIES);
      if (repeats[at] > 0) {
        String times =
            repeats[at] == 1 ? "" : String.format(Locale.ROOT, ", %,d times", repeats[at]);
        lines.add(wordings[at].of(firsts[at], seconds[at]) + times);
      }
    }
    return lines;
  }
}
