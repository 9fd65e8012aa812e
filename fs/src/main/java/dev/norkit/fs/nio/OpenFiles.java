package dev.norkit.fs.nio;

import java.util.HashMap;
import java.util.Map;

/** The files that have channels, by id. To be used under the filesystem's lock. */
final class OpenFiles {
  private final Map<Integer, OpenFile> byId = new HashMap<>();

  OpenFile get(int id) {
    return byId.computeIfAbsent(id, unknown -> new OpenFile());
  }

  /**
   * A new file may get the id of one that is deleted and still open, and shares nothing with it.
   */
  void created(int id) {
    byId.remove(id);
  }

  void dropIfUnused(int id) {
    byId.computeIfPresent(id, (same, file) -> file.isUnused() ? null : file);
  }
}
