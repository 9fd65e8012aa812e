/**
 * A NOR flash from three sides. {@link dev.norkit.chip.Flash} and its {@link
 * dev.norkit.chip.Geometry} are what storage code sees, {@link dev.norkit.chip.Bus} is what a board
 * has, and {@link dev.norkit.chip.Part} is what the datasheet says. {@link dev.norkit.chip.Parts}
 * has ten real ones.
 */
@NullMarked
package dev.norkit.chip;

import org.jspecify.annotations.NullMarked;
