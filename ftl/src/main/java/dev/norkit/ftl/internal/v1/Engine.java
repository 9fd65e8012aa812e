package dev.norkit.ftl.internal.v1;

import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.ftl.internal.Edits;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** The parts of a mounted volume, wired together. All of it can be rebuilt from the flash. */
final class Engine {
  final Medium medium;
  final Label label;
  final Blocks blocks;
  final Index index;
  final RecordReader reader;
  final Contents contents;
  final Head head;
  final Space space;
  final Editor editor;
  final WearNotes notes;
  final Mover mover;
  final Eraser eraser;
  final Leveller leveller;
  final Collector collector;
  final Housekeeper housekeeper;

  Engine(Medium medium, Blocks blocks, Label label) {
    Layout layout = medium.layout;
    this.medium = medium;
    this.blocks = blocks;
    this.label = label;
    index = new Index(blocks);
    reader = new RecordReader(medium);
    contents = new Contents(blocks, reader);
    head = new Head(medium, blocks, index);
    space = new Space(layout, blocks, index, head);
    editor = new Editor(layout, index, contents, head);
    notes = new WearNotes(medium, blocks, space, editor, head);
    mover = new Mover(medium, index, contents, head, new Scanner(medium, reader, blocks.all[0]));
    eraser = new Eraser(medium, blocks, notes, label);
    leveller = new Leveller(blocks, head);
    collector = new Collector(blocks, space, head, mover, eraser, leveller);
    housekeeper = new Housekeeper(this);
    head.supplyFrom(housekeeper::nextBlock);
  }

  /** Refuses a batch that would not fit, given the bytes that it appends. */
  void admit(Edits batch, long bytes) {
    // Splitting extents adds less than a record for each change.
    long available = space.available();
    if (2 * bytes <= available) {
      return;
    }
    long growth = editor.growth(batch);
    if (growth > Math.max(0, available)) {
      throw new StorageException.Full(growth, available, space.capacity());
    }
    if (bytes > space.writable()) {
      if (available < 0 && blocks.retiredCount() > 0) {
        throw new NoRoom();
      }
      throw new StorageException.Full(bytes, space.writable(), space.capacity());
    }
  }

  /** Does whatever cannot wait, so that some bytes can be appended. */
  void prepare(long bytes) {
    housekeeper.beforeWrite(bytes);
    if (notes.isStale()) {
      notes.write(null);
    }
    if (bytes <= head.room() && space.canWrite(bytes)) {
      return;
    }
    collector.level(housekeeper.patience());
    collector.rotate(housekeeper.patience() + 1);
    if (!collector.makeRoom(bytes)) {
      throw new NoRoom();
    }
  }

  /** The index, the block table and the buffers, as packed structures. */
  long ramBytes() {
    return index.ramBytes() + 16L * blocks.all.length + 2L * medium.layout.maxRecord;
  }

  VolumeStats stats(long peakRamBytes) {
    List<Integer> eraseCounts = new ArrayList<>();
    List<Integer> retired = new ArrayList<>();
    List<Integer> live = new ArrayList<>();
    for (Block block : blocks.all) {
      eraseCounts.add(block.eraseCount);
      live.add(block.liveBytes);
      if (block.state == Block.State.RETIRED || block.failed) {
        retired.add(block.number);
      }
    }
    long copied = medium.collectionBytes + medium.levellingBytes;
    return new VolumeStats(
        eraseCounts,
        retired,
        live,
        peakRamBytes,
        medium.userBytes,
        medium.programmedBytes - medium.userBytes - copied,
        medium.collectionBytes,
        medium.levellingBytes);
  }

  /** Reads the wear notes into the blocks, and returns the numbers of the retired ones. */
  IntArrayList restoreNotes() {
    Extents object = index.get(WearNotes.ID);
    int limit = 2 + 8 * blocks.all.length;
    byte[] stored = new byte[object == null || object.size > limit ? 0 : object.size];
    boolean sound =
        object != null
            && contents.read(WearNotes.ID, object, 0, stored.length, stored, 0) == Contents.SOUND;
    return notes.restore(sound ? stored : new byte[0]);
  }
}
