package dev.norkit.chip.mcu;

import dev.norkit.chip.Flash;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.internal.cells.Frozen;
import dev.norkit.chip.internal.cells.Options;
import dev.norkit.chip.internal.cells.Setup;
import dev.norkit.chip.model.AbstractChip;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.FlashChipBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A microcontroller's own flash in software, with its write unit, its rule for writing again and
 * its error correction. Firmware reaches it through {@link #flash}; the controller's registers are
 * not modelled.
 *
 * <pre>{@code
 * Flash flash = McuChip.of(Parts.mcu("STM32L476")).flash();
 * }</pre>
 */
public final class McuChip extends AbstractChip<Controller> {
  private @Nullable McuDriver driver;

  private McuChip(Controller controller) {
    super(controller);
  }

  /** An erased flash with the default settings. */
  public static McuChip of(McuPart part) {
    return builder(part).build();
  }

  public static FlashChipBuilder<McuChip> builder(McuPart part) {
    return new Options<>(part, chosen -> new McuChip(new Controller(new Setup(chosen), part)));
  }

  @Override
  public Flash flash() {
    if (driver == null) {
      driver = new McuDriver(machine);
    }
    return driver;
  }

  @Override
  public McuPart part() {
    return machine.part;
  }

  @Override
  public ChipState snapshot() {
    return new Frozen<>(shared().twin(), frozen -> new McuChip(frozen.twin()));
  }

  @Override
  public McuChip fork() {
    return new McuChip(shared().twin());
  }

  @Override
  protected void restartDriver() {
    if (driver != null) {
      driver.restart(machine);
    }
  }

  @Override
  protected void awaitErases(long budgetNanos) {
    if (driver != null) {
      driver.awaitErases(budgetNanos);
    }
  }
}
