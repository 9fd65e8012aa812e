/**
 * A microcontroller's own flash in software. Start at {@link dev.norkit.chip.mcu.McuChip}.
 *
 * <p>Inside, {@code Controller} is the state and takes reads, programs and erases from {@code
 * McuDriver}. {@code Units} is the memory array and {@code Spares} what it keeps beside each write
 * unit: a count of writes, and the check bits of {@code Ecc}.
 */
@NullMarked
package dev.norkit.chip.mcu;

import org.jspecify.annotations.NullMarked;
