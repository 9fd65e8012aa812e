/**
 * {@link dev.norkit.chip.driver.Driver} puts {@link dev.norkit.chip.Flash} on top of any {@link
 * dev.norkit.chip.Bus}, and knows nothing of the model. {@code Probe} finds the part, {@code
 * Commands} spells out bus cycles, {@code WordWriter} programs and {@code EraseEngine} runs erases
 * in the background.
 */
@NullMarked
package dev.norkit.chip.driver;

import org.jspecify.annotations.NullMarked;
