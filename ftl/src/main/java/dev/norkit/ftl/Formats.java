package dev.norkit.ftl;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.ftl.internal.Backend;
import dev.norkit.ftl.internal.engine.Engine;
import dev.norkit.ftl.internal.engine.Formatter;
import dev.norkit.ftl.internal.engine.Labels;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.v1.V1Log;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the engines. Labels tell the formats apart, as all versions share their frame.
 */
final class Formats {
  private Formats() {}

  /** With no kind, any will do. */
  static Backend mount(
      Flash flash, @Nullable VolumeKind kind, boolean writable, VolumeOptions options) {
    if (flash.geometry().blockCount() < 2) {
      throw new IllegalArgumentException(
          "a volume needs two or more blocks, and was given " + flash.geometry());
    }
    flash.holdErase();
    try {
      Labels labels = new Labels(flash);
      Label label = labels.first();
      if (label == null) {
        throw labels.refusal();
      }
      if (label.version() != Label.VERSION) {
        try {
          return mountFormat1(flash, label, kind, writable);
        } catch (StorageException.NewerVersion e) {
          // Formatting has begun to replace it, or has left only a retired block of it.
          List<Label> all = labels.all();
          all.forEach(Labels::requireKnown);
          label = newest(all);
          if (label == null) {
            throw e;
          }
        }
      }
      return Engine.mount(flash, label, kind, writable, options.ramBytes());
    } finally {
      flash.releaseErase();
    }
  }

  private static Backend mountFormat1(
      Flash flash, Label label, @Nullable VolumeKind kind, boolean writable) {
    Labels.requireKnown(label);
    // Where it is unsafe to write, it can still be read and upgraded.
    return V1Log.open(flash, kind, writable && flash.wordOrdered());
  }

  private static @Nullable Label newest(List<Label> labels) {
    return labels.stream().filter(each -> each.version() == Label.VERSION).findFirst().orElse(null);
  }

  static Backend format(Flash flash, VolumeKind kind, VolumeOptions options) {
    Geometry geometry = flash.geometry();
    boolean tiny =
        IntStream.range(0, geometry.blockCount())
            .anyMatch(block -> geometry.blockSize(block) < Layout.MIN_SEGMENT_BYTES);
    int version = options.formatVersion().orElse(tiny && flash.wordOrdered() ? 1 : Label.VERSION);
    if (version == 1 && !flash.wordOrdered()) {
      throw new InputException(
          "format 1 loses data on flash that does not program word by word in order, such as SPI"
              + " NOR and microcontroller flash; use format 2");
    }
    Layout layout = version == 1 ? null : Formatter.layoutFor(flash);
    List<Label> labels = new Labels(flash).all();
    VolumeStats old = wearOf(flash, labels);
    Label previous = newest(labels);
    if (previous != null) {
      Formatter.condemn(flash, previous);
    }
    if (layout == null) {
      return V1Log.format(flash, kind, old.eraseCounts());
    }
    int next = labels.stream().mapToInt(Label::volumeId).max().orElse(0) + 1;
    int id = options.volumeId().orElse(next);
    return Formatter.format(flash, layout, kind, id, options.ramBytes(), old);
  }

  /** What the volume on a flash knows of its wear, or failing that, what its labels say. */
  private static VolumeStats wearOf(Flash flash, List<Label> labels) {
    try {
      if (!labels.isEmpty()) {
        return mount(flash, null, false, VolumeOptions.DEFAULT).stats();
      }
    } catch (StorageException | IllegalArgumentException e) {
      // It is of other blocks, or beyond reading.
    }
    Labels reader = new Labels(flash);
    List<Integer> counts = new ArrayList<>();
    int inherited = labels.stream().mapToInt(Label::eraseCount).max().orElse(0);
    for (int block = 0; block < flash.geometry().blockCount(); block++) {
      Label label = labels.isEmpty() ? null : reader.at(block, true);
      // A block has no label if it is not its segment's first, or if its erase was cut.
      inherited = label == null ? inherited : label.eraseCount();
      counts.add(inherited);
    }
    return new VolumeStats(counts, List.of(), Collections.nCopies(counts.size(), 0), 0, 0, 0, 0, 0);
  }

  static void resize(Flash flash, int sizeBytes) {
    Flash resized = flash.partition(0, sizeBytes);
    Labels labels = new Labels(flash);
    StorageException refusal = null;
    // After an earlier resize, labels may disagree. Only the right size mounts.
    for (Geometry geometry :
        labels.all().stream().map(Label::geometry).filter(Objects::nonNull).distinct().toList()) {
      Backend volume;
      try {
        Flash present =
            flash.partition(0, Math.min(geometry.sizeBytes(), flash.geometry().sizeBytes()));
        volume = mount(present, null, false, VolumeOptions.DEFAULT);
        if (!(volume instanceof Engine engine)) {
          throw new UnsupportedOperationException("resizing needs format 2; upgrade the volume");
        }
        engine.requireResizable(resized);
        volume = mount(present, null, true, VolumeOptions.DEFAULT);
      } catch (StorageException.WrongGeometry e) {
        refusal = e;
        continue;
      }
      if (geometry.sizeBytes() != sizeBytes) {
        ((Engine) volume).resize(resized);
      }
      return;
    }
    throw refusal != null ? refusal : labels.refusal();
  }
}
