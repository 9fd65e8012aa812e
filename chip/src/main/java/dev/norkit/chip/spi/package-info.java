/**
 * SPI NOR: a chip in software that is exact to the transaction, and a driver for any {@link
 * dev.norkit.chip.spi.SpiBus}. Start at {@link dev.norkit.chip.spi.SpiChip} or {@link
 * dev.norkit.chip.spi.SpiDriver}.
 *
 * <p>In the model, {@code SpiMachine} is all the state. A {@code Transaction} finds its {@code
 * Command}, decides whether the chip hears it, and hands it to {@code Reads} or {@code Writes},
 * which leaves programs and erases to {@code CellWrites}. {@code Registers} are the status bits,
 * and {@code Protection} is what they protect.
 *
 * <p>In the driver, {@code Link} sends commands and {@code SpiEraser} erases. {@code SpiProbe} and
 * {@code SfdpReader} identify a chip.
 */
@NullMarked
package dev.norkit.chip.spi;

import org.jspecify.annotations.NullMarked;
