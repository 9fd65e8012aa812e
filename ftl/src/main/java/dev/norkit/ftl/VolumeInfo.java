package dev.norkit.ftl;

import dev.norkit.chip.Geometry;
import dev.norkit.ftl.internal.engine.Finder;
import java.util.List;

/**
 * A volume found in a dump.
 *
 * @param offset where it starts in the dump
 * @param geometry its blocks, which may reach past the end of a dump that was cut short
 */
public record VolumeInfo(int offset, Geometry geometry, VolumeKind kind) {
  /**
   * The volumes in a dump, in address order. The image of a volume that is stored inside another is
   * not one of them.
   *
   * @throws StorageException.NewerVersion if the only volumes are of a later format
   */
  public static List<VolumeInfo> find(byte[] image) {
    return Finder.find(image);
  }
}
