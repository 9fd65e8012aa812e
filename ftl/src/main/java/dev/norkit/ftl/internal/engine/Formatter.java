package dev.norkit.ftl.internal.engine;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.ftl.internal.Kinds;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.State;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;
import dev.norkit.ftl.internal.space.Capacity;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes an empty volume. The old one is condemned first, then every block is erased, and only then
 * is a head opened. So a cut leaves the old volume or none, and a volume that mounts as empty has
 * nothing of the old one left in it.
 */
public final class Formatter {
  private Formatter() {}

  /**
   * How a new volume would lie on a flash.
   *
   * @throws IllegalArgumentException if the blocks are too few or too small
   */
  public static Layout layoutFor(Flash flash) {
    return Capacity.bestLayout(flash.geometry(), Labels.unitOf(flash));
  }

  /** Makes a format 2 volume on the flash mount as blank from now on. */
  public static void condemn(Flash flash, Label label) {
    Log log;
    try {
      Mount mount = Mount.read(flash, label);
      log = mount.log;
      tellState(mount);
    } catch (StorageException e) {
      try {
        log = Log.of(flash, label.layoutOn(flash.geometry()), label);
      } catch (IllegalArgumentException otherBlocks) {
        return;
      }
    }
    Labels labels = new Labels(flash);
    for (int segment = 0; segment < log.layout().segmentCount; segment++) {
      Label own = labels.at(log.layout().firstBlock(segment), false);
      if (own != null && own.version() == Label.VERSION && own.hasGeometryOf(label)) {
        log.segments().markIfPossible(segment, log.layout().condemnedAt);
      }
    }
  }

  /** A mark that was cut could be missed at one boot and seen at the next. A record cannot. */
  private static void tellState(Mount mount) {
    if (mount.loss() != null) {
      return;
    }
    Parts parts = Parts.of(mount.log, 0);
    try {
      mount.settleSegments();
      mount.settleLog(parts.collector().allocator);
      parts.collector().allocator.makeRoom(mount.log.journal().stateBytes());
      mount.log.state().flags |= State.CONDEMNED;
      mount.log.journal().writeState();
    } catch (Failures.NoRoom | Failures.ProgramFailed | Failures.Unsound e) {
      // The volume takes no more writes, so the marks alone will do.
    }
  }

  /**
   * Erases all segments and opens the first head.
   *
   * @param old the wear of each block, and what the volume before this one kept in it
   */
  public static Engine format(
      Flash flash, Layout layout, VolumeKind kind, int volumeId, int ramBytes, VolumeStats old) {
    Log log = Log.of(flash, layout, Label.of(layout, Kinds.code(kind), volumeId));
    Parts parts = Parts.of(log, ramBytes);
    Segments segments = log.segments();
    long[] live = new long[segments.count()];
    for (int segment = 0; segment < segments.count(); segment++) {
      for (int i = 0; i < layout.blockCount(segment); i++) {
        int block = layout.firstBlock(segment) + i;
        segments.eraseCount[segment] =
            Math.max(segments.eraseCount[segment], old.eraseCounts().get(block));
        live[segment] += old.liveBytes().get(block);
      }
    }
    for (int block : old.retiredBlocks()) {
      segments.retire(layout.segmentOf(block));
    }
    // A format 1 volume stands until the first new label, so that goes where it keeps least.
    List<Integer> order =
        IntStream.range(0, segments.count())
            .boxed()
            .sorted(Comparator.comparingLong(segment -> live[segment]))
            .toList();
    for (int segment : order) {
      parts.collector().eraser.erase(segment);
    }
    try {
      if (segments.soundCount() >= 2) {
        int first = segments.spareByWear(Segments.FREE, false);
        if (!parts.collector().allocator.openEmpty(first, 0)) {
          parts.collector().allocator.makeRoom(0);
        }
        parts.pacer().booted(false);
        return new Engine(parts);
      }
    } catch (Failures.NoRoom e) {
      // As below.
    }
    throw new StorageException.ReadOnly("fewer than two of its segments can be erased");
  }
}
