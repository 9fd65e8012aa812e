/**
 * The chip in software, exact to the bus cycle. Start at {@link dev.norkit.chip.model.Chip}.
 *
 * <p>Inside, {@code Machine} is all the state and the clock. Writes go to {@code Decoder}, which
 * starts {@code Programmer} and {@code Eraser}; reads come from {@code Status}, {@code Identity} or
 * {@code Matrix}, the memory array. That in turn is {@code Cells}, {@code WeakBits} and {@code
 * Blocks}. {@code TornWord} and {@code TornBlock} are the fault model: what an interrupted
 * operation leaves. {@code Shortcut} and {@code Lane} apply many words in one step.
 */
@NullMarked
package dev.norkit.chip.model;

import org.jspecify.annotations.NullMarked;
