package dev.norkit.firmware.internal.host;

import dev.norkit.chip.Bus;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.spi.SpiBus;
import dev.norkit.firmware.internal.wasm.Bytes;
import dev.norkit.firmware.internal.wasm.Trap;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The calls of {@code norkit.h} that go straight to the chip's pins. */
final class DriverCalls {
  /** Enough for a command and its address. */
  private static final int LOGGED_BYTES = 5;

  private static final CallLog.Wording SPI = DriverCalls::transaction;
  private static final CallLog.Wording BUS_READ =
      (address, none) -> String.format("nk_bus_read(0x%X)", (int) address);
  private static final CallLog.Wording BUS_WRITE =
      (address, value) -> String.format("nk_bus_write(0x%X, 0x%X)", (int) address, (int) value);

  private final @Nullable FlashChip chip;
  private final Bytes memory;
  private final CallLog log;

  /** The chip is null for a layout, which shares it with other partitions. */
  DriverCalls(@Nullable FlashChip chip, Bytes memory, CallLog log) {
    this.chip = chip;
    this.memory = memory;
    this.log = log;
  }

  int spi(int out, int outLength, int in, int inLength) {
    byte[] sent = memory.array(out, outLength);
    byte[] received = memory.array(in, inLength);
    int from = Bytes.index(out, outLength);
    long head = 0;
    for (int i = 0; i < Math.min(outLength, LOGGED_BYTES); i++) {
      head = (head << Byte.SIZE) | (sent[from + i] & 0xFF);
    }
    log.add(SPI, head, ((long) outLength << Integer.SIZE) | inLength);
    pins(SpiBus.class, "SPI")
        .transfer(sent, from, outLength, received, Bytes.index(in, inLength), inLength);
    return 0;
  }

  private static String transaction(long head, long lengths) {
    int sent = (int) (lengths >> Integer.SIZE);
    int shown = Math.min(sent, LOGGED_BYTES);
    byte[] bytes = ByteBuffer.allocate(Long.BYTES).putLong(head).array();
    return "nk_spi: "
        + HexFormat.ofDelimiter(" ")
            .withUpperCase()
            .formatHex(bytes, Long.BYTES - shown, Long.BYTES)
        + (sent > shown ? " and " + (sent - shown) + " more" : "")
        + ((int) lengths > 0 ? ", read " + (int) lengths : "");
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

  private FlashChip chip() {
    if (chip == null) {
      throw new Trap(
          "no bus", "a layout has only its partition; run a driver as a test, with nk_step");
    }
    return chip;
  }
}
