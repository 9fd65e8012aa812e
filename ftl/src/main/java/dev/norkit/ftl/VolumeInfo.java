package dev.norkit.ftl;

import dev.norkit.chip.Geometry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A volume found in a dump.
 *
 * @param offset where it starts in the dump
 * @param geometry its blocks, which may reach past the end of a dump that was cut short
 */
public record VolumeInfo(int offset, Geometry geometry, VolumeKind kind) {
  /** Stops a dump full of false labels from taking unbounded time and memory. */
  private static final int MAX_CANDIDATE_BLOCKS = 4 << 20;

  /**
   * The volumes in a dump, in address order. The image of a volume that is stored inside another is
   * not one of them.
   *
   * @throws StorageException.NewerVersion if the only volumes are of a later format
   */
  public static List<VolumeInfo> find(byte[] image) {
    List<VolumeInfo> found = new ArrayList<>();
    Map<Candidate, Integer> votes = candidates(image);
    List<Candidate> ranked = new ArrayList<>(votes.keySet());
    // Where volumes overlap, the one that still has more of its labels is the later one.
    ranked.sort(
        Comparator.<Candidate>comparingDouble(
                c -> -votes.getOrDefault(c, 0) / (double) c.geometry.blockCount())
            .thenComparingInt(candidate -> -candidate.geometry.sizeBytes()));
    StorageException.NewerVersion newer = null;
    for (Candidate candidate : ranked) {
      if (found.stream().noneMatch(candidate::overlaps)) {
        try {
          found.add(new VolumeInfo(candidate.offset, candidate.geometry, candidate.label.kind()));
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

  /** Each volume that some label speaks of, with the number of labels that do. */
  private static Map<Candidate, Integer> candidates(byte[] image) {
    Map<Candidate, Integer> votes = new LinkedHashMap<>();
    Map<Integer, List<Candidate>> byOffset = new LinkedHashMap<>();
    long blocks = 0;
    for (int at = 0; at + 4 <= image.length && blocks < MAX_CANDIDATE_BLOCKS; at += 2) {
      Label label = image[at] == 'N' ? Label.parse(image, at) : null;
      if (label == null || label.offset() < 0 || label.offset() > at) {
        continue;
      }
      int offset = at - label.offset();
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
      Geometry blockMap = candidate.geometry;
      if (label.offset() < blockMap.sizeBytes()) {
        votes.merge(candidate, 1, Integer::sum);
        // What looks like a label in the rest of this block is part of a payload.
        at += blockMap.blockEnd(blockMap.blockAt(label.offset())) - label.offset() - 2;
      }
    }
    return votes;
  }

  private static final class Candidate {
    final int offset;
    final Geometry geometry;
    final Label label;

    Candidate(int offset, Geometry geometry, Label label) {
      this.offset = offset;
      this.geometry = geometry;
      this.label = label;
    }

    boolean overlaps(VolumeInfo other) {
      return offset - other.offset < other.geometry.sizeBytes()
          && other.offset - offset < geometry.sizeBytes();
    }
  }
}
