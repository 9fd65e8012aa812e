/**
 * What storage code knows of a NOR flash: {@link dev.norkit.chip.Flash} and its {@link
 * dev.norkit.chip.Geometry}.
 */
@NullMarked
package dev.norkit.chip;

import org.jspecify.annotations.NullMarked;
