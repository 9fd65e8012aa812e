/**
 * A small filesystem on the object log. {@link dev.norkit.fs.FlashFs} is the way in.
 *
 * <p>Each file or directory has an object for its {@code Entry}: name, parent and attributes. A
 * file has another for its content. {@code Tree} holds the entries in memory, {@code Edit} changes
 * it together with the flash, and {@code Draft} holds what an open file has not yet synced.
 */
@NullMarked
package dev.norkit.fs;

import org.jspecify.annotations.NullMarked;
