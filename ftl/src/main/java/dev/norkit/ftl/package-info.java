/**
 * A log-structured store that survives power cuts, levels wear and erases in the background.
 *
 * <p>{@link dev.norkit.ftl.Store} keeps values by key and {@link dev.norkit.ftl.SectorDevice} keeps
 * 512-byte sectors. Both are thin faces of {@link dev.norkit.ftl.ObjectLog}, as the filesystem is.
 *
 * <p>This package is the API alone. Format 2 is in the {@code internal} packages, from the flash
 * upwards: {@code format}, {@code log}, {@code index}, {@code space} and {@code engine}. Format 1
 * is frozen in {@code internal.v1}, and the two share no code.
 *
 * <p>Nothing here is safe for use from several threads.
 */
@NullMarked
package dev.norkit.ftl;

import org.jspecify.annotations.NullMarked;
