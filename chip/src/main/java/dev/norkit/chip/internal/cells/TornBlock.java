package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Outcome;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an interrupted erase leaves in its block. */
final class TornBlock {
  /** How many bytes get weak bits. They crowd at the block's start, where headers are. */
  private static final int WEAK_BYTES = 16;

  /** The longest stretch that a harsh cut makes weak besides. */
  private static final int WEAK_RUN_BYTES = 256;

  /** A head that is left intact or erased is at least this long, so that it can hold a header. */
  private static final int HEADER_BYTES = 64;

  private final Matrix matrix;
  private final int block;
  private final int start;
  private final int size;
  private final Dice dice;

  TornBlock(Matrix matrix, int block, Dice dice) {
    this.matrix = matrix;
    this.block = block;
    this.start = matrix.setup.geometry.blockStart(block);
    this.size = matrix.setup.geometry.blockSize(block);
    this.dice = dice;
  }

  /** Does the damage, and returns its description. */
  Supplier<String> tear(CutPoint.Kind phase, Outcome outcome) {
    if (outcome == Outcome.UNTOUCHED) {
      return describe("had not begun", 0);
    } else if (outcome == Outcome.FINISHED) {
      matrix.erase(block);
      return describe("had finished", 0);
    }
    byte[] old = new byte[size];
    matrix.cells.read(start, old, 0, size);
    String state =
        switch (phase) {
          case ERASE_ZEROING -> zeroing(old.clone(), outcome);
          case ERASE_ERASING -> erasing(old, outcome);
          default -> {
            matrix.cells.erase(start, start + size);
            yield "left it reading all FF";
          }
        };
    matrix.afterTornErase(block, old, phase, dice);
    if (!matrix.setup.leavesWeakBits) {
      matrix.weak.clear(start, start + size);
      return describe(state, 0);
    }
    boolean zeroing = phase == CutPoint.Kind.ERASE_ZEROING;
    if (!zeroing) {
      matrix.blocks.setShallow(block);
      state += ", and what is programmed there may not hold";
    }
    int weakBits = weaken(zeroing ? old : null, outcome);
    if (matrix.setup.faults == FaultLevel.HARSH && dice.coin()) {
      weakBits += weakenRun(old, zeroing, outcome);
    }
    return describe(state, weakBits);
  }

  private String zeroing(byte[] bytes, Outcome outcome) {
    String state;
    switch (outcome) {
      case LOOKS_UNTOUCHED -> {
        return "left it looking untouched";
      }
      case HEAD_ZEROED -> {
        int head = 1 + dice.anyScaleBelow(size - 1);
        Arrays.fill(bytes, 0, head, (byte) 0);
        state = "zeroed its first " + head + " bytes and left the rest intact";
      }
      case TAIL_ZEROED -> {
        int head = head();
        Arrays.fill(bytes, head, size, (byte) 0);
        state = "left its first " + head + " bytes intact over a zeroed tail";
      }
      case ALL_ZERO -> {
        Arrays.fill(bytes, (byte) 0);
        state = "zeroed all of it";
      }
      default -> state = dice.below(3) == 0 ? zeroFromAnEnd(bytes) : zeroScattered(bytes);
    }
    matrix.cells.write(start, bytes, 0, size);
    return state;
  }

  /** Stops anywhere, most often near either end, and in the middle of a byte. */
  private String zeroFromAnEnd(byte[] bytes) {
    int edge = dice.coin() ? dice.anyScaleBelow(size) : size - 1 - dice.anyScaleBelow(size);
    boolean upwards = dice.coin();
    Arrays.fill(bytes, upwards ? 0 : edge + 1, upwards ? edge : size, (byte) 0);
    bytes[edge] &= (byte) dice.bits();
    return "zeroed it from its " + (upwards ? "start" : "end") + " as far as offset " + edge;
  }

  private String zeroScattered(byte[] bytes) {
    boolean mostly = dice.below(4) == 0;
    byte[] scattered = mostly ? bytes.clone() : new byte[size];
    if (mostly) {
      Arrays.fill(bytes, (byte) 0);
    }
    for (int words = 1 + dice.anyScaleBelow(size / 2); words > 0; words--) {
      int at = dice.below(size) & ~1;
      System.arraycopy(scattered, at, bytes, at, 2);
    }
    return mostly
        ? "zeroed all of it but scattered words"
        : "zeroed scattered words and left the rest intact";
  }

  private String erasing(byte[] old, Outcome outcome) {
    if (outcome == Outcome.ONE_BIT_SHORT) {
      int at = dice.below(size);
      matrix.cells.erase(start, start + size);
      matrix.cells.set(start + at, ~dice.oneOf(0xFF));
      return "left it all FF but for one bit at offset " + at;
    }
    byte[] bytes = dice.noise(size);
    String state = "left a random subset of its bits at 1";
    if (outcome == Outcome.HEAD_ERASED) {
      int head = head();
      Arrays.fill(bytes, 0, head, (byte) 0xFF);
      state = "left its first " + head + " bytes FF and the rest half erased";
    } else if (dice.below(3) == 0) {
      // Of all subsets, the ones that resemble the old contents deceive best.
      int head = head();
      for (int i = 0; i < size; i++) {
        bytes[i] = (byte) (i < head ? old[i] : old[i] | bytes[i]);
      }
      state = "left its first " + head + " bytes as they were and raised bits in the rest";
    } else if (dice.coin()) {
      state = fewBitsFromAnExtreme(old, bytes);
    }
    matrix.cells.write(start, bytes, 0, size);
    return state;
  }

  /** The subsets that noise never comes near: almost the old bits, almost none, or almost all. */
  private String fewBitsFromAnExtreme(byte[] old, byte[] bytes) {
    int extreme = dice.below(4);
    boolean nearlyErased = extreme == 0;
    if (extreme < 2) {
      Arrays.fill(bytes, (byte) (nearlyErased ? 0xFF : 0));
    } else {
      System.arraycopy(old, 0, bytes, 0, size);
    }
    for (int bits = 1 + dice.anyScaleBelow(size / 2); bits > 0; bits--) {
      int at = dice.anyScaleBelow(size);
      bytes[at] ^= (byte) dice.oneOf((nearlyErased ? bytes[at] : ~bytes[at]) & 0xFF);
    }
    return switch (extreme) {
      case 0 -> "left it all FF but for scattered bits";
      case 1 -> "left it all zero but for scattered bits";
      default -> "left it as it was but for scattered bits at 1";
    };
  }

  private int head() {
    int least = Math.min(HEADER_BYTES, size / 2);
    return least + dice.anyScaleBelow(size - least);
  }

  /** While zeroing, only a bit that was 1 in {@code old} can be weak; later, any bit can. */
  private int weaken(byte @Nullable [] old, Outcome outcome) {
    WeakBits.Stage stage = Outcomes.stageOf(outcome);
    // Half the time the header stays sound, and so vouches for a block that is not.
    int from = outcome == Outcome.TAIL_ZEROED || dice.coin() ? Math.min(HEADER_BYTES, size / 2) : 0;
    int count = 0;
    for (int i = 0; i < WEAK_BYTES; i++) {
      int at = from + dice.anyScaleBelow(size - from);
      int bit = dice.oneOf((old == null ? 0xFF : old[at] & 0xFF) & ~matrix.weak.mask(start + at));
      matrix.weak.add(start + at, bit, stage);
      count += Integer.bitCount(bit);
    }
    return count;
  }

  /** Makes a whole stretch weak, so that at some boot it may read as it did before the erase. */
  private int weakenRun(byte[] old, boolean zeroing, Outcome outcome) {
    int from = dice.coin() ? 0 : dice.anyScaleBelow(size);
    int end = Math.min(size, from + 1 + dice.below(WEAK_RUN_BYTES));
    int count = 0;
    for (int at = from; at < end; at++) {
      int bits = (zeroing ? old[at] : ~old[at]) & 0xFF & ~matrix.weak.mask(start + at);
      matrix.weak.add(start + at, bits, Outcomes.stageOf(outcome));
      count += Integer.bitCount(bits);
    }
    return count;
  }

  private Supplier<String> describe(String state, int weakBits) {
    return () ->
        String.format("the erase of block %d at 0x%X %s", block, start, state)
            + (weakBits == 0 ? "" : " (" + weakBits + " weak bits)");
  }
}
