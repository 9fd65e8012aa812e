package dev.norkit.chip.spi;

import dev.norkit.chip.FlashException;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;

/** The driver's transactions, and what it knows of the state that they have left the chip in. */
final class Link {
  /** Longer than any erase that a restart could find running. */
  private static final long RECOVERY_LIMIT_NANOS = 3_600_000_000_000L;

  /** No chip's status is FF for longer than it takes to start, to wake or to write that status. */
  private static final long SILENCE_LIMIT_NANOS = 2_000_000_000;

  private static final long MIN_POLL_NANOS = 10_000;
  private static final int BUSY = 1;
  private static final int WEL = 2;

  final SpiBus bus;
  private final SpiPart part;
  private final int addressBytes;
  private final byte[] out;
  private final byte[] in = new byte[1];

  /** Whether the chip has taken a write enable since the restart, and so is past its power-up. */
  private boolean writable;

  Link(SpiBus bus, SpiPart part) {
    this.bus = bus;
    this.part = part;
    addressBytes = part.geometry().sizeBytes() > Command.SHORT_REACH ? 4 : 3;
    out = new byte[1 + addressBytes + part.pageBytes()];
  }

  /** Wakes the chip, and lets it finish whatever a restart of the processor left it doing. */
  void recover() {
    writable = false;
    wake();
    awaitReady();
    if (part.nanos(Delay.SUSPEND) > 0) {
      resume();
      awaitReady();
    }
    if (addressBytes == 4) {
      send(0xB7);
    }
  }

  void sleep() {
    send(0xB9);
    bus.waitNanos(part.nanos(Delay.SLEEP));
  }

  void wake() {
    send(0xAB);
    bus.waitNanos(part.nanos(Delay.WAKE));
  }

  void suspend() {
    send(isMacronix() ? 0xB0 : 0x75);
  }

  void resume() {
    send(isMacronix() ? 0x30 : 0x7A);
  }

  boolean isWritable() {
    return writable;
  }

  boolean isBusy() {
    return (register(0x05) & BUSY) != 0;
  }

  /** Only a Macronix can say. */
  boolean eraseFailed() {
    return isMacronix() && (register(0x2B) & 0x40) != 0;
  }

  void read(int address, byte[] buffer, int offset, int length) {
    int header = header(0x0B, address);
    out[header] = 0;
    bus.transfer(out, 0, header + 1, buffer, offset, length);
  }

  void program(int address, byte[] data, int offset, int length) {
    enableWrite(address);
    int header = header(0x02, address);
    System.arraycopy(data, offset, out, header, length);
    bus.transfer(out, 0, header + length, in, 0, 0);
  }

  void erase(int opcode, int address) {
    enableWrite(address);
    bus.transfer(out, 0, header(opcode, address), in, 0, 0);
  }

  /**
   * Whether the chip dropped the program or erase that was just sent, as it does in a protected
   * area. It is then not busy, though the operation cannot be over yet.
   */
  boolean wasRefused(long typicalNanos) {
    long sent = bus.nanos();
    int status = register(0x05);
    boolean refused =
        (status & BUSY) == 0 && ((status & WEL) != 0 || bus.nanos() - sent < typicalNanos / 2);
    if (refused) {
      send(0x04);
    }
    return refused;
  }

  int register(int opcode) {
    out[0] = (byte) opcode;
    bus.transfer(out, 0, 1, in, 0, 1);
    return in[0] & 0xFF;
  }

  private void enableWrite(int address) {
    send(0x06);
    long start = writable ? 0 : bus.nanos();
    while (!writable && (register(0x05) & WEL) == 0) {
      if (bus.nanos() - start > SILENCE_LIMIT_NANOS) {
        throw new FlashException.TimedOut("the chip does not take a write enable", address);
      }
      bus.waitNanos(Math.max(MIN_POLL_NANOS, part.nanos(Delay.POWER_UP) / 16));
      send(0x06);
    }
    writable = true;
  }

  private void awaitReady() {
    long start = bus.nanos();
    for (int status = register(0x05); (status & BUSY) != 0; status = register(0x05)) {
      long waited = bus.nanos() - start;
      if (waited > (status == 0xFF ? SILENCE_LIMIT_NANOS : RECOVERY_LIMIT_NANOS)) {
        throw new FlashException.TimedOut(
            status == 0xFF ? "no chip answers" : "the chip stays busy", 0);
      }
      bus.waitNanos(Math.max(MIN_POLL_NANOS, waited / 8));
    }
  }

  private void send(int opcode) {
    out[0] = (byte) opcode;
    bus.transfer(out, 0, 1, in, 0, 0);
  }

  private int header(int opcode, int address) {
    out[0] = (byte) opcode;
    for (int i = 1; i <= addressBytes; i++) {
      out[i] = (byte) (address >> (8 * (addressBytes - i)));
    }
    return 1 + addressBytes;
  }

  private boolean isMacronix() {
    return part.dialect() == SpiPart.Dialect.MACRONIX;
  }
}
