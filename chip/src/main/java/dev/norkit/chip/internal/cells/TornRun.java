package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Outcome;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/** What an interrupted program leaves in bytes that have no order among them. */
public final class TornRun {
  private final Matrix matrix;
  private final IntUnaryOperator addressOf;
  private final byte[] data;
  private final Dice dice;
  private final int length;

  /** The solid ones that the program is clearing. */
  private final byte[] clearing;

  private final int clearingBits;

  /** Looks at the cells before the program. They need not be neighbours. */
  public TornRun(Matrix matrix, IntUnaryOperator addressOf, byte[] data, Dice dice) {
    this.matrix = matrix;
    this.addressOf = addressOf;
    this.data = data;
    this.dice = dice;
    length = data.length;
    clearing = new byte[length];
    for (int i = 0; i < length; i++) {
      int at = addressOf.applyAsInt(i);
      clearing[i] = (byte) (matrix.cells.get(at) & ~matrix.weak.mask(at) & ~data[i]);
    }
    clearingBits = bitCount(clearing);
  }

  /**
   * Does the damage, and returns its description. Completing a finished program is for the caller.
   *
   * @param shownBytes how many of the bytes are the user's
   */
  public Supplier<String> tear(Outcome outcome, int shownBytes) {
    byte[] cleared = new byte[length];
    byte[] weak = new byte[length];
    switch (outcome) {
      case UNTOUCHED, FINISHED -> {}
      case LOOKS_UNTOUCHED -> weak = someWeak();
      case LOOKS_FINISHED -> {
        for (int i = 0; i < length; i++) {
          cleared[i] = (byte) ~data[i];
        }
        weak = someWeak();
      }
      case ONE_BIT_SHORT -> {
        byte[] missing = bits(1);
        cleared = allBut(missing);
        weak = dice.coin() ? missing : weak;
      }
      default -> {
        cleared = dice.coin() ? some() : allBut(some());
        weak = someWeak();
      }
    }
    weak = matrix.setup.leavesWeakBits ? weak : new byte[length];
    for (int i = 0; i < length; i++) {
      int at = addressOf.applyAsInt(i);
      matrix.cells.set(at, matrix.cells.get(at) & ~cleared[i]);
      matrix.weak.add(at, weak[i] & 0xFF, Outcomes.stageOf(outcome));
    }
    return describe(outcome, shownBytes, bitCount(cleared), bitCount(weak));
  }

  private byte[] someWeak() {
    int oddsOfAll = matrix.setup.faults == FaultLevel.HARSH ? 3 : 16;
    return dice.below(oddsOfAll) == 0 ? clearing : some();
  }

  /** At least one of the bits being cleared: a few, a stretch, whole bytes, or noise. */
  private byte[] some() {
    byte[] bits = bits(1);
    switch (dice.below(6)) {
      case 0 -> {}
      case 1 -> bits = bits(1 + dice.anyScaleBelow(length));
      case 2 -> System.arraycopy(clearing, 0, bits, 0, 1 + dice.anyScaleBelow(length));
      case 3 -> {
        int from = dice.coin() ? dice.below(length) : length - 1 - dice.anyScaleBelow(length);
        int count = dice.coin() ? length - from : 1 + dice.anyScaleBelow(length - from);
        System.arraycopy(clearing, from, bits, from, count);
      }
      default -> {
        byte[] noise = dice.noise(length);
        boolean wholeBytes = dice.below(4) == 0;
        for (int i = 0; i < length; i++) {
          bits[i] |= (byte) (clearing[i] & (wholeBytes ? noise[i] >> 7 : noise[i]));
        }
      }
    }
    return bits;
  }

  /** Up to so many of the bits being cleared, and at least one if there is any. */
  private byte[] bits(int count) {
    byte[] bits = new byte[length];
    for (int left = clearingBits == 0 ? 0 : count; left > 0; left--) {
      int i = dice.below(length);
      while (clearing[i] == 0) {
        i = dice.below(length);
      }
      bits[i] |= (byte) dice.oneOf(clearing[i] & 0xFF);
    }
    return bits;
  }

  private byte[] allBut(byte[] bits) {
    byte[] rest = new byte[length];
    for (int i = 0; i < length; i++) {
      rest[i] = (byte) (clearing[i] & ~bits[i]);
    }
    return rest;
  }

  private Supplier<String> describe(Outcome outcome, int bytes, int cleared, int weak) {
    int address = addressOf.applyAsInt(0);
    int all = clearingBits;
    return () ->
        String.format("the program of %s B at 0x%X %s", bytes, address, Outcomes.verdict(outcome))
            + (outcome == Outcome.RANDOM ? ": " + cleared + " of its " + all + " zeros read 0" : "")
            + (weak == 0 ? "" : " (" + weak + (weak == 1 ? " weak bit)" : " weak bits)"));
  }

  private static int bitCount(byte[] bytes) {
    int count = 0;
    for (byte bits : bytes) {
      count += Integer.bitCount(bits & 0xFF);
    }
    return count;
  }
}
