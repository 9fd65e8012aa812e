/**
 * What the three families of flash share. Not for use outside this module.
 *
 * <p>A {@code Die} is a chip's whole state and its clock, which each family extends with its
 * commands. {@code Matrix} is the memory array, made of {@code Cells}, {@code WeakBits} and {@code
 * Blocks}. {@code Burst} and {@code Erasure} are a program and an erase in flight, and {@code
 * TornRun} and {@code TornBlock} are the fault model: what they leave when they are interrupted.
 */
@NullMarked
package dev.norkit.chip.internal.cells;

import org.jspecify.annotations.NullMarked;
