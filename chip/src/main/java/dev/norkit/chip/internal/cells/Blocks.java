package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.Failure;
import org.jspecify.annotations.Nullable;

/** What each block has been through: its counters, its protection and its health. */
public final class Blocks {
  private static final int PROTECTED = 1;
  private static final int SHALLOW = 2;
  private static final int DOOMED = 4;
  private static final int MARRED = 8;

  public final long[] erases;

  /** In words on parallel NOR, and otherwise in bytes. */
  public final long[] programmed;

  private final byte[] flags;

  /** Shared between copies, so replaced rather than changed. */
  private @Nullable Defect[] defects;

  public Blocks(Setup setup) {
    int count = setup.geometry.blockCount();
    erases = new long[count];
    programmed = new long[count];
    flags = new byte[count];
    defects = new Defect[count];
    for (int block = 0; setup.wearOut && block < count; block++) {
      defects[block] = Defect.drawn(setup, block);
      set(block, DOOMED, true);
    }
  }

  public Blocks(Blocks other) {
    erases = other.erases.clone();
    programmed = other.programmed.clone();
    flags = other.flags.clone();
    defects = other.defects;
  }

  /** Whether the block is unprotected, deeply erased, not marred and will never fail. */
  public boolean isPlain(int block) {
    return flags[block] == 0;
  }

  public boolean isProtected(int block) {
    return (flags[block] & PROTECTED) != 0;
  }

  public void setProtected(int block, boolean on) {
    set(block, PROTECTED, on);
  }

  /** Whether the block's last erase was cut short, so that what is programmed may not hold. */
  public boolean isShallow(int block) {
    return (flags[block] & SHALLOW) != 0;
  }

  void setShallow(int block) {
    set(block, SHALLOW, true);
  }

  /** Notes that some bits may disagree with their error-correcting code, until the next erase. */
  public void mar(int block) {
    set(block, MARRED, true);
  }

  void setErased(int block) {
    set(block, SHALLOW | MARRED, false);
  }

  public void plant(Setup setup, int block, long cycle, Failure failure) {
    defects = defects.clone();
    defects[block] = Defect.planted(setup, block, cycle, failure);
    set(block, DOOMED, true);
  }

  public boolean failsErase(int block) {
    Defect defect = defects[block];
    return defect != null && defect.failsErase(erases[block]);
  }

  /** The address of a bit that the block's current erase leaves at 0, or -1. */
  public int stuckAddress(int block) {
    Defect defect = defects[block];
    return defect != null && defect.leavesZero(erases[block]) ? defect.address() : -1;
  }

  /** The first address in a range of the block at which programming fails, or else its end. */
  public int firstUnprogrammable(int block, int start, int end) {
    Defect defect = defects[block];
    return defect == null ? end : defect.firstUnprogrammable(erases[block], start, end);
  }

  private void set(int block, int flag, boolean on) {
    flags[block] = (byte) (on ? flags[block] | flag : flags[block] & ~flag);
  }
}
