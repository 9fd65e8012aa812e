package dev.norkit.ftl;

/** What a volume holds. It is set by formatting and checked by mounting. */
public enum VolumeKind {
  STORE,
  FILESYSTEM,
  SECTORS,
  /** Objects that a user of {@link ObjectLog} gives a meaning to. */
  OBJECTS
}
