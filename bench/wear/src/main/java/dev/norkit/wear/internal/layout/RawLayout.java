package dev.norkit.wear.internal.layout;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.wear.layout.FullException;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code raw} layout. It has no files: a trace says what to erase, program and read. */
public final class RawLayout implements Layout {
  public static final String NAME = "raw";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean levelsWear() {
    return false;
  }

  @Override
  public Storage mount(Flash flash, Map<String, Integer> files) {
    return new Mounted(flash);
  }

  /** The partition, for a trace's rows. */
  public static final class Mounted implements Storage {
    private static final int PIECE_BYTES = 4096;

    private final Flash flash;
    private final byte[] buffer = new byte[PIECE_BYTES];

    /** A trace has no data, and zeros can be programmed over anything. */
    private final byte[] zeros = new byte[PIECE_BYTES];

    private Mounted(Flash flash) {
      this.flash = flash;
    }

    /** Erases each block that the range touches; with no length, the block at the address. */
    public void eraseAt(int address, int length) {
      Geometry blocks = flash.geometry();
      int first = blocks.blockAt(address);
      int last = blocks.blockAt(address + Math.max(length - 1, 0));
      flash.startErase(first, last - first + 1);
      for (int block = first; block <= last; block++) {
        flash.awaitErase(block, Long.MAX_VALUE);
      }
    }

    /**
     * Programs the write units that the range touches. A trace that loops comes back to units that
     * it has not erased; on flash that takes only one write to a unit, those are left out.
     */
    public void programAt(int address, int length) {
      int unit = flash.writeUnit();
      int piece = flash.rewritable() ? PIECE_BYTES : unit;
      int end = FixedAddresses.wholeUnits(flash, address + length);
      for (int at = address - address % unit; length > 0 && at < end; at += piece) {
        if (flash.rewritable() || isBlank(at)) {
          flash.program(at, zeros, 0, Math.min(piece, end - at));
        }
      }
    }

    private boolean isBlank(int unitAddress) {
      flash.read(unitAddress, buffer, 0, 1);
      return buffer[0] != 0;
    }

    public void readAt(int address, int length) {
      for (int done = 0; done < length; done += PIECE_BYTES) {
        flash.read(address + done, buffer, 0, Math.min(PIECE_BYTES, length - done));
      }
    }

    @Override
    public byte @Nullable [] read(String path) {
      return null;
    }

    @Override
    public void write(String path, byte[] data) {
      throw new FullException("a raw partition holds no files");
    }

    @Override
    public void delete(String path) {}
  }
}
