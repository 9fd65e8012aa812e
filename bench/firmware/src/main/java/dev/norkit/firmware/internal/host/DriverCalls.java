package dev.norkit.firmware.internal.host;

import dev.norkit.chip.Bus;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.firmware.internal.wasm.Trap;
import org.jspecify.annotations.Nullable;

/** The calls of {@code norkit.h} that go straight to the chip's pins. */
final class DriverCalls {
  private static final CallLog.Wording BUS_READ =
      (address, none) -> String.format("nk_bus_read(0x%X)", (int) address);
  private static final CallLog.Wording BUS_WRITE =
      (address, value) -> String.format("nk_bus_write(0x%X, 0x%X)", (int) address, (int) value);

  private final @Nullable FlashChip chip;
  private final CallLog log;

  /** The chip is null for a layout, which shares it with other partitions. */
  DriverCalls(@Nullable FlashChip chip, CallLog log) {
    this.chip = chip;
    this.log = log;
  }

  int busRead(int address) {
    log.add(BUS_READ, address, 0);
    return busAt(address).read(address);
  }

  int busWrite(int address, int value) {
    log.add(BUS_WRITE, address, value);
    Bus bus = busAt(address);
    bus.write(address, value & ((1 << (Byte.SIZE * bus.width().bytes())) - 1));
    return 0;
  }

  private Bus busAt(int address) {
    Bus bus = pins(Bus.class, "parallel");
    int size = chip().part().geometry().sizeBytes();
    if (address < 0 || address >= size) {
      throw new Trap(
          "flash address out of range",
          String.format("0x%X, and the chip ends at 0x%X", address, size));
    }
    return bus;
  }

  private <T> T pins(Class<T> bus, String name) {
    if (!bus.isInstance(chip())) {
      throw new Trap("wrong bus", chip().part().name() + " has no " + name + " bus");
    }
    return bus.cast(chip());
  }

  FlashChip chip() {
    if (chip == null) {
      throw new Trap(
          "no bus", "a layout has only its partition; run a driver as a test, with nk_step");
    }
    return chip;
  }
}
