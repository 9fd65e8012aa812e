/**
 * Appending to the flash, and reading it back after a power cut.
 *
 * <p>{@code Medium} is the flash, {@code Segments} knows what each segment holds, and {@code Head}
 * appends records to one of them. {@code Journal} keeps the recent changes in a {@code Table} and
 * writes checkpoints. At mount, {@code Survey} reads the segment headers and {@code Replay} the
 * records after the last checkpoint.
 */
@NullMarked
package dev.norkit.ftl.internal.log;

import org.jspecify.annotations.NullMarked;
