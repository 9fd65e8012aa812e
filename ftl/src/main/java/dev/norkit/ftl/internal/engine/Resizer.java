package dev.norkit.ftl.internal.engine;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.internal.Kinds;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;
import dev.norkit.ftl.internal.space.Capacity;
import dev.norkit.ftl.internal.space.Eraser;
import dev.norkit.ftl.internal.space.Sweeper;

/**
 * Moves the end of a volume. Segments keep their size and their places. The volume has the size
 * that the head's label gives, so opening a head with a new label is the one step that changes it.
 */
final class Resizer {
  private Resizer() {}

  /**
   * Returns what the volume could be charged on other blocks.
   *
   * @throws StorageException.Full if that is too little
   */
  static long requireRoom(Parts parts, Flash resized) {
    Log log = parts.log();
    Layout layout = log.layout().resized(resized.geometry());
    int count = layout.segmentCount;
    long room = new Capacity(layout).bytes(count - Long.bitCount(log.state().retired << -count));
    long charged = log.journal().chargedBytes;
    if (Kinds.of(log.segments().label.kind()) == VolumeKind.SECTORS) {
      // A disk has promised room for all its sectors, written or not.
      int sector = SectorDevice.SECTOR_BYTES;
      charged = parts.contents().measure(1) / sector * parts.capacity().chargeFor(sector);
    }
    if (charged > room && count < log.layout().segmentCount) {
      throw new StorageException.Full(charged, 0, room);
    }
    return room;
  }

  static void resize(Parts parts, Flash resized) {
    long room = requireRoom(parts, resized);
    Log log = parts.log();
    Segments segments = log.segments();
    Layout layout = log.layout().resized(resized.geometry());
    Label label = Label.of(layout, segments.label.kind(), segments.label.volumeId());
    int count = layout.segmentCount;
    Sweeper sweeper = new Sweeper(log, parts.collector());
    if (count < segments.count()) {
      parts.collector().prepare(parts.admission().capacityBytes() - room);
      sweeper.vacateFrom(count);
    }
    parts.collector().allocator.emptyTable(); // More segments leave less RAM for it.
    parts.collector().eraser.finish();
    Log grown = Log.of(resized, layout, label);
    Labels labels = new Labels(resized);
    for (int segment = segments.count(); segment < count; segment++) {
      Label old = labels.at(layout.firstBlock(segment), false);
      grown.segments().eraseCount[segment] = old == null ? 0 : old.eraseCount();
      if (!new Eraser(grown).erase(segment)) {
        log.state().retired |= 1L << segment;
      }
    }
    segments.label = label;
    sweeper.reopen();
    eraseBeyond(log, layout);
  }

  /** The blocks that a shrink gives up must not pass for part of a volume. */
  private static void eraseBeyond(Log log, Layout layout) {
    int first = layout.geometry.blockCount();
    int count = log.layout().geometry.blockCount() - first;
    if (count > 0) {
      log.medium().flash.startErase(first, count);
      log.medium().awaitErases(first, count);
    }
  }
}
