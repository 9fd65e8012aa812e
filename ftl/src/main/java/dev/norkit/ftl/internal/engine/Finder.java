package dev.norkit.ftl.internal.engine;

import dev.norkit.chip.Geometry;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.internal.Kinds;
import dev.norkit.ftl.internal.format.Checks;
import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.Marks;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the volumes of any format in a dump, by their labels. */
public final class Finder {
  /** Stops a dump full of false labels from taking unbounded time and memory. */
  private static final int MAX_CANDIDATE_BLOCKS = 4 << 20;

  /** A volume that some label speaks of. */
  private static final class Candidate {
    final int offset;
    final Geometry geometry;
    final Label label;
    final @Nullable Layout layout;

    /** The blocks whose label agrees. */
    int votes;

    int newestRound;

    Candidate(int offset, Geometry geometry, Label label) {
      this.offset = offset;
      this.geometry = geometry;
      this.label = label;
      this.layout = layoutOf(label, geometry);
    }

    boolean overlaps(VolumeInfo other) {
      return offset - other.offset() < other.geometry().sizeBytes()
          && other.offset() - offset < geometry.sizeBytes();
    }

    /** A resize leaves labels of the old size, and that of the newest head counts. */
    boolean isResizedTo(Candidate other) {
      return layout != null
          && other.label.volumeId() == label.volumeId()
          && other.newestRound > newestRound;
    }
  }

  private Finder() {}

  private static @Nullable Layout layoutOf(Label label, Geometry geometry) {
    try {
      return label.version() == Label.VERSION ? label.layoutOn(geometry) : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  public static List<VolumeInfo> find(byte[] image) {
    List<Candidate> ranked = new ArrayList<>();
    for (List<Candidate> here : candidates(image).values()) {
      here.stream().filter(c -> here.stream().noneMatch(c::isResizedTo)).forEach(ranked::add);
    }
    // Where volumes overlap, the one that still has more of its labels is the later one.
    ranked.sort(
        Comparator.<Candidate>comparingDouble(c -> -c.votes / (double) c.geometry.blockCount())
            .thenComparingInt(candidate -> -candidate.geometry.sizeBytes()));
    List<VolumeInfo> found = new ArrayList<>();
    StorageException.NewerVersion newer = null;
    for (Candidate candidate : ranked) {
      if (candidate.votes > 0 && found.stream().noneMatch(candidate::overlaps)) {
        try {
          Labels.requireKnown(candidate.label);
          var kind = Objects.requireNonNull(Kinds.of(candidate.label.kind()));
          found.add(new VolumeInfo(candidate.offset, candidate.geometry, kind));
        } catch (StorageException.NewerVersion e) {
          newer = e;
        }
      }
    }
    if (found.isEmpty() && newer != null) {
      throw newer;
    }
    found.sort(Comparator.comparingInt(VolumeInfo::offset));
    return List.copyOf(found);
  }

  private static Map<Integer, List<Candidate>> candidates(byte[] image) {
    Map<Integer, List<Candidate>> byOffset = new LinkedHashMap<>();
    long blocks = 0;
    for (int at = 0; at + 4 <= image.length && blocks < MAX_CANDIDATE_BLOCKS; at += 2) {
      Label label = image[at] == 'N' ? Label.parse(image, at) : null;
      if (label == null || label.address() < 0 || label.address() > at) {
        continue;
      }
      int offset = at - label.address();
      List<Candidate> here = byOffset.computeIfAbsent(offset, key -> new ArrayList<>());
      Candidate candidate =
          here.stream().filter(c -> c.label.hasGeometryOf(label)).findAny().orElse(null);
      if (candidate == null) {
        Geometry geometry = label.geometry();
        blocks += 1024 + (geometry == null ? 0 : geometry.blockCount());
        if (geometry == null) {
          continue;
        }
        candidate = new Candidate(offset, geometry, label);
        here.add(candidate);
      }
      if (label.address() < candidate.geometry.sizeBytes()) {
        // What looks like a label in the rest of this block or segment is part of a payload.
        at += vote(candidate, label, image, at) - 2;
      }
    }
    return byOffset;
  }

  /** Counts a label, and returns the bytes that it speaks for. */
  private static int vote(Candidate candidate, Label label, byte[] image, int at) {
    Geometry geometry = candidate.geometry;
    Layout layout = candidate.layout;
    int block = geometry.blockAt(label.address());
    if (layout == null) {
      candidate.votes++;
      return geometry.blockEnd(block) - label.address();
    }
    candidate.votes += layout.blockCount(layout.segmentOf(block));
    int epoch = at + layout.epochAt;
    int salt = Checks.salt(label.volumeId(), label.address() + layout.epochAt);
    if (at + layout.slotsAt <= image.length
        && Checks.syndrome(image, epoch, epoch + Layout.EPOCH_BYTES, salt) == 0
        && Marks.latch(image, at + layout.confirmedAt, layout) != Marks.CLEAR) {
      candidate.newestRound = Math.max(candidate.newestRound, Cursor.getInt(image, epoch));
    }
    return layout.segmentBytes;
  }
}
