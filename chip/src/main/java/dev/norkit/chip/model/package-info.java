/**
 * Chips in software. {@link dev.norkit.chip.model.FlashChip} is one of any family, with its cut
 * points, faults and counters; {@link dev.norkit.chip.model.Chip} is the parallel one, exact to the
 * bus cycle.
 *
 * <p>Inside that, {@code Machine} is all the state. Writes go to {@code Decoder}, which starts
 * {@code Programmer} and {@code Eraser}; reads come from {@code Status}, {@code Identity} or {@code
 * Words}. {@code TornWord} is what an interrupted program leaves. {@code Shortcut} applies many
 * words in one step. Cells, clock and erases are those of {@code internal.cells}.
 */
@NullMarked
package dev.norkit.chip.model;

import org.jspecify.annotations.NullMarked;
