package dev.norkit.chip.spi;

import dev.norkit.chip.Flash;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.internal.cells.Frozen;
import dev.norkit.chip.internal.cells.Options;
import dev.norkit.chip.model.AbstractChip;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.FlashChipBuilder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An SPI NOR chip in software, exact to the transaction.
 *
 * <pre>{@code
 * SpiChip chip = SpiChip.of(Parts.spi("W25Q32JV"));
 * byte[] id = chip.transfer(new byte[] {(byte) 0x9F}, 3); // EF 40 16
 * Flash flash = chip.flash();                             // or use it through the driver
 * }</pre>
 *
 * <p>Like the real chip it reports no errors. {@link #mistakes} lists what it let pass.
 */
public final class SpiChip extends AbstractChip<SpiMachine> implements SpiBus {
  private final PageShortcut pages;
  private @Nullable SpiDriver driver;

  private SpiChip(SpiMachine machine) {
    super(machine);
    pages = new PageShortcut(machine);
  }

  /** An erased chip with the default settings. */
  public static SpiChip of(SpiPart part) {
    return builder(part).build();
  }

  public static FlashChipBuilder<SpiChip> builder(SpiPart part) {
    return new Options<SpiChip>(
            part, chosen -> new SpiChip(new SpiMachine(new SpiSetup(chosen, part))))
        .suspendStarvation(true);
  }

  @Override
  public void transfer(
      byte[] out, int outOffset, int outLength, byte[] in, int inOffset, int inLength) {
    Objects.checkFromIndexSize(outOffset, outLength, out.length);
    Objects.checkFromIndexSize(inOffset, inLength, in.length);
    new Transaction(machine(), out, outOffset, outLength, in, inOffset, inLength).run();
  }

  /** Drives the WP pin, which starts high. Low, it locks the status bits if SRP is set. */
  public void writeProtect(boolean low) {
    machine.writeProtected = low;
  }

  public long clockHertz() {
    return machine.spi.hertz;
  }

  @Override
  public Flash flash() {
    return driver();
  }

  @Override
  public SpiPart part() {
    return machine.spi.part;
  }

  @Override
  public void sleep() {
    driver().sleep();
  }

  @Override
  public long sleepNanos() {
    return machine().sleepNanos();
  }

  @Override
  public ChipState snapshot() {
    return new Frozen<>(shared().twin(), frozen -> new SpiChip(frozen.twin()));
  }

  @Override
  public SpiChip fork() {
    return new SpiChip(shared().twin());
  }

  @Override
  protected SpiMachine machine() {
    pages.settle();
    return machine;
  }

  @Override
  protected void restartDriver() {
    if (driver != null) {
      driver.restart();
    }
  }

  @Override
  protected void awaitErases(long budgetNanos) {
    if (driver != null) {
      driver.awaitErases(budgetNanos);
    }
  }

  private SpiDriver driver() {
    if (driver == null) {
      driver =
          new SpiDriver(
              this,
              part(),
              (address, data, offset, length, verify) ->
                  pages.program(machine, address, data, offset, length, verify));
    }
    return driver;
  }
}
