package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.Dialect;
import dev.norkit.chip.internal.cells.Erasure;
import dev.norkit.chip.model.Mistake.Kind;

/** The commands that take effect as chip select rises. */
final class Writes {
  /** A Macronix status write that changes only the power mode. */
  private static final long MODE_SWITCH_NANOS = 20_000;

  private Writes() {}

  static void execute(Transaction command) {
    SpiMachine machine = command.machine;
    if (!hasRightLength(command)) {
      command.blame(Kind.WRONG_LENGTH, command.address);
      return;
    }
    switch (command.command) {
      case WRITE_ENABLE -> enable(command);
      case WRITE_DISABLE -> machine.writeEnabled = false;
      case PROGRAM -> CellWrites.program(command);
      case ERASE, CHIP_ERASE -> CellWrites.erase(command);
      case WRITE_STATUS -> writeStatus(command);
      case SUSPEND -> suspend(command);
      case RESUME -> resume(command);
      case SLEEP -> machine.asleepFrom = machine.now + machine.spi.part.nanos(Delay.SLEEP);
      case WAKE -> machine.wake();
      case RESET -> reset(command);
      case ENTER_4_BYTE -> machine.registers.fourByteMode = true;
      case LEAVE_4_BYTE -> machine.registers.fourByteMode = false;
      case WRITE_TOP_ADDRESS, LOCK, UNLOCK, LOCK_ALL, UNLOCK_ALL -> writeVolatile(command);
      default -> {}
    }
  }

  private static boolean hasRightLength(Transaction command) {
    int dataBytes = command.length - command.headerBytes;
    Dialect dialect = command.machine.spi.dialect;
    int statusBytes =
        command.opcode != 0x01 || dialect == Dialect.GIGADEVICE
            ? 1
            : dialect == Dialect.WINBOND ? 2 : 3;
    return switch (command.command) {
      case PROGRAM -> dataBytes > 0;
      case WRITE_STATUS -> dataBytes > 0 && dataBytes <= statusBytes;
      case WRITE_TOP_ADDRESS -> dataBytes == 1;
      case WAKE -> true;
      default -> dataBytes == 0;
    };
  }

  private static void enable(Transaction command) {
    command.machine.writeEnabled = command.machine.now >= command.machine.writesFrom;
    if (!command.machine.writeEnabled) {
      command.ignore("the power has only just come up");
    }
  }

  private static void writeStatus(Transaction command) {
    SpiMachine machine = command.machine;
    Registers registers = machine.registers;
    boolean fleeting = machine.previous == Command.VOLATILE_WRITE_ENABLE && !machine.isSuspended();
    if (!fleeting && !mayWrite(command, machine.isSuspended())) {
      return;
    } else if (registers.areLocked(machine.writeProtected)) {
      refuse(command);
      return;
    }
    int shift = command.opcode == 0x01 ? 0 : command.opcode == 0x31 ? 8 : 16;
    int mask = ((1 << (8 * (command.length - 1))) - 1) << shift;
    int value = (Integer.reverseBytes(command.number(1, 5)) << shift) & mask;
    if (fleeting) {
      registers.storeVolatile(value, mask);
      return;
    }
    boolean switchesMode =
        machine.spi.dialect == Dialect.MACRONIX
            && (registers.after(value, mask) ^ registers.bits) == Registers.MX_HIGH_PERFORMANCE;
    long nanos = machine.setup.nanos(registers.figures().statusWriteTime());
    machine.startStatusWrite(value, mask, switchesMode ? MODE_SWITCH_NANOS : nanos);
  }

  private static void writeVolatile(Transaction command) {
    SpiMachine machine = command.machine;
    if (!mayWrite(command, false)) {
      return;
    }
    machine.writeEnabled = false;
    Command kind = command.command;
    switch (kind) {
      case LOCK, UNLOCK ->
          Protection.lock(machine.spi, machine.registers, command.address, kind == Command.LOCK);
      case LOCK_ALL, UNLOCK_ALL ->
          Protection.lockAll(machine.spi, machine.registers, kind == Command.LOCK_ALL);
      default -> machine.registers.topAddressByte = command.sent(1);
    }
  }

  private static void suspend(Transaction command) {
    SpiMachine machine = command.machine;
    Erasure erasure = machine.erasure;
    long latency = machine.registers.figures().nanos(Delay.SUSPEND);
    if (machine.burst.isRunning() && !machine.isSuspended()) {
      machine.burst.suspendAfter(latency);
    } else if (erasure.state != Erasure.State.RUNNING
        || machine.erasesChip
        || erasure.isSuspending()) {
      command.ignore("nothing is running that can be suspended");
    } else if (erasure.suspendAfter(latency)) {
      command.remark(Kind.STARVED_ERASE);
    }
  }

  private static void resume(Transaction command) {
    SpiMachine machine = command.machine;
    SpiPart part = machine.registers.figures();
    if (machine.burst.isSuspended()) {
      machine.burst.resume(part.nanos(Delay.RESUMED_PROGRAM));
    } else if (machine.isSuspended()) {
      machine.erasure.resume(part.nanos(Delay.RESUMED_ERASE));
    } else {
      command.ignore("nothing is suspended");
    }
  }

  private static void reset(Transaction command) {
    if (command.machine.previous == Command.RESET_ENABLE) {
      command.machine.reset();
    } else {
      command.ignore("it does not come straight after 66");
    }
  }

  /** Whether a write has its enable and is not barred. If not, the mistake is noted. */
  static boolean mayWrite(Transaction command, boolean barredBySuspension) {
    if (barredBySuspension || !command.machine.writeEnabled) {
      command.blame(
          barredBySuspension ? Kind.COMMAND_WHILE_BUSY : Kind.NO_WRITE_ENABLE, command.address);
      return false;
    }
    return true;
  }

  /** Drops a write to what is protected. */
  static void refuse(Transaction command) {
    command.blame(Kind.PROTECTED_AREA, command.address);
    command.machine.writeEnabled &= command.machine.spi.dialect != Dialect.MACRONIX;
  }
}
