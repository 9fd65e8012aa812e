package dev.norkit.fs;

import java.time.Instant;
import java.util.Optional;

/**
 * A file or directory.
 *
 * @param name the last part of its path, empty for the root
 * @param size in bytes, with changes not yet synced; 0 for a directory
 * @param modified present if it was set, or the volume keeps times
 * @param id stays the same through renames, and may be reused after a delete
 */
public record FileInfo(
    String name, boolean isDirectory, long size, Optional<Instant> modified, int id) {}
