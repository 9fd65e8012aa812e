package dev.norkit.ftl;

/** What a volume holds. It is set by formatting and checked by mounting. */
public enum VolumeKind {
  STORE(1, "a key-value store"),
  FILESYSTEM(2, "a filesystem"),
  SECTORS(3, "a sector device"),
  /** Objects that a user of {@link ObjectLog} gives a meaning to. */
  OBJECTS(4, "an object log");

  final int code;
  final String description;

  VolumeKind(int code, String description) {
    this.code = code;
    this.description = description;
  }
}
