package dev.norkit.chip.internal.cells;

/**
 * Programs that follow each other through the blank cells of one sound block. They are plain
 * copies, and the clock and counters catch up when the lane closes. Nothing else may look at the
 * chip before then.
 */
public final class Lane {
  /** Adds what the programs of a lane would have cost. */
  public interface Toll {
    void charge(int block, int bytes);
  }

  private static final byte[] NO_PAGE = {};
  private static final Cells NO_CELLS = new Cells(0);

  private final Toll toll;
  private Cells cells = NO_CELLS;
  private byte[] page = NO_PAGE;
  private int start;
  private int next;

  /** Where the lane's part of its page ends, or zero while it is closed. */
  private int pageEnd;

  /** Where the page starts if the lane claimed it and so must wipe what it leaves, or else -1. */
  private int claimedAt;

  private int blockEnd;
  private int block;

  public Lane(Toll toll) {
    this.toll = toll;
  }

  /** Opens an empty lane, given that the block is sound and unwatched from the address on. */
  public void open(Matrix matrix, int block, int address) {
    this.block = block;
    cells = matrix.cells;
    blockEnd = matrix.setup.blockEnds[block];
    start = address;
    next = address;
    enterPage();
  }

  /** Programs all of the data if it goes on where the lane has got to, and says if it did. */
  public boolean follow(int address, byte[] data, int offset, int length) {
    if (address != next || length <= 0 || (length > pageEnd - address && !turnPage(length))) {
      return false;
    }
    System.arraycopy(data, offset, page, Cells.inPage(address), length);
    next = address + length;
    return true;
  }

  public void close() {
    if (pageEnd != 0) {
      pageEnd = 0;
      if (claimedAt >= 0) {
        Cells.wipeFrom(page, next - claimedAt);
      }
      if (next > start) {
        cells.filled(start, next);
        toll.charge(block, next - start);
      }
    }
  }

  /** Goes on to the next page if this one is full, and says whether there is room there. */
  private boolean turnPage(int length) {
    if (pageEnd != 0 && next == pageEnd && next < blockEnd) {
      enterPage();
    }
    return length <= pageEnd - next;
  }

  private void enterPage() {
    claimedAt = cells.claim(next) ? next : -1;
    page = cells.page(next);
    pageEnd = Math.min(blockEnd, cells.blankUntil(next));
  }
}
