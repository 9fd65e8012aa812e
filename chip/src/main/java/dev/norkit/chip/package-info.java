/**
 * A NOR flash from three sides. {@link dev.norkit.chip.Flash} and its {@link
 * dev.norkit.chip.Geometry} are what storage code sees, {@link dev.norkit.chip.Bus} is what a board
 * has of a parallel chip, and {@link dev.norkit.chip.FlashPart} is what the datasheet says. {@link
 * dev.norkit.chip.Parts} has real ones of three families: parallel NOR, SPI NOR, and a
 * microcontroller's own flash.
 */
@NullMarked
package dev.norkit.chip;

import org.jspecify.annotations.NullMarked;
