package dev.norkit.chip.model;

import org.jspecify.annotations.Nullable;

/** What each block has been through: its counters, its protection and its health. */
final class Blocks {
  private static final int PROTECTED = 1;
  private static final int SHALLOW = 2;
  private static final int DOOMED = 4;

  final long[] erases;
  final long[] programmedWords;
  private final byte[] flags;

  /** Shared between copies, so replaced rather than changed. */
  private @Nullable Defect[] defects;

  Blocks(Settings settings) {
    int count = settings.geometry.blockCount();
    erases = new long[count];
    programmedWords = new long[count];
    flags = new byte[count];
    defects = new Defect[count];
    for (int block = 0; settings.wearOut && block < count; block++) {
      defects[block] = Defect.drawn(settings, block);
      set(block, DOOMED, true);
    }
  }

  Blocks(Blocks other) {
    erases = other.erases.clone();
    programmedWords = other.programmedWords.clone();
    flags = other.flags.clone();
    defects = other.defects;
  }

  /** Whether the block is unprotected, deeply erased and will never fail. */
  boolean isPlain(int block) {
    return flags[block] == 0;
  }

  boolean isProtected(int block) {
    return (flags[block] & PROTECTED) != 0;
  }

  void setProtected(int block, boolean on) {
    set(block, PROTECTED, on);
  }

  /** Whether the block's last erase was cut short, so that what is programmed may not hold. */
  boolean isShallow(int block) {
    return (flags[block] & SHALLOW) != 0;
  }

  void setShallow(int block, boolean on) {
    set(block, SHALLOW, on);
  }

  void plant(int block, Defect defect) {
    defects = defects.clone();
    defects[block] = defect;
    set(block, DOOMED, true);
  }

  boolean failsErase(int block) {
    Defect defect = defects[block];
    return defect != null && defect.failsErase(erases[block]);
  }

  /** The address of a bit that the block's current erase leaves at 0, or -1. */
  int stuckAddress(int block) {
    Defect defect = defects[block];
    return defect != null && defect.leavesZero(erases[block]) ? defect.address() : -1;
  }

  /** The first address in a range of the block at which programming fails, or else its end. */
  int firstUnprogrammable(int block, int start, int end) {
    Defect defect = defects[block];
    return defect == null ? end : defect.firstUnprogrammable(erases[block], start, end);
  }

  private void set(int block, int flag, boolean on) {
    flags[block] = (byte) (on ? flags[block] | flag : flags[block] & ~flag);
  }
}
