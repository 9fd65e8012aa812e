package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart.Dialect;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Erasure;
import dev.norkit.chip.model.Mistake;

/** The commands that the chip answers while it is being clocked. */
final class Reads {
  private Reads() {}

  /** Answers a command that the chip has heard, and says whether that is all there is to do. */
  static boolean answer(Transaction command) {
    SpiMachine machine = command.machine;
    int id = machine.spi.part.jedecId();
    switch (command.command) {
      case READ -> array(command, command.headerBytes);
      case FAST_READ -> array(command, command.headerBytes + 1);
      case READ_STATUS ->
          command.answer(
              1,
              i -> {
                command.clockTo(1 + i);
                return status(machine, command.opcode, i);
              });
      case READ_ID -> command.answer(1, i -> i < 3 ? id >> (16 - 8 * i) : 0xFF);
      case READ_OLD_ID ->
          command.answer(4, i -> (i + command.sent(3)) % 2 == 0 ? id >> 16 : deviceCode(machine));
      case READ_SFDP -> {
        byte[] table = machine.spi.sfdp;
        int address = command.number(1, 4);
        command.answer(5, i -> i < table.length - address ? table[address + i] : 0xFF);
      }
      case READ_TOP_ADDRESS -> command.answer(1, i -> machine.registers.topAddressByte);
      case READ_LOCK ->
          command.answer(
              command.headerBytes,
              i -> machine.registers.unlocked.get(machine.setup.blockAt(command.address)) ? 0 : 1);
      case WAKE -> {
        command.answer(4, i -> deviceCode(machine));
        return false;
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private static void array(Transaction command, int from) {
    SpiMachine machine = command.machine;
    int count = command.length - from;
    int undefined =
        count > 0 && machine.isSuspended() ? firstSuspended(machine, command.address, count) : -1;
    if (undefined < 0) {
      command.answerWithCells(from);
      return;
    }
    command.blame(Mistake.Kind.SUSPENDED_AREA, undefined);
    long noise = machine.ownSeed();
    command.answer(
        from,
        i -> {
          int at = machine.setup.wrap(command.address + i);
          return machine.isSuspendedAt(at)
              ? (int) Dice.hash(noise, at)
              : machine.matrix.sense(at, machine.now);
        });
  }

  private static int firstSuspended(SpiMachine machine, int address, int count) {
    int inPage = machine.spi.part.pageBytes() - 1;
    for (int at = address; at - address < count; at = (at | inPage) + 1) {
      if (machine.isSuspendedAt(machine.setup.wrap(at))) {
        return machine.setup.wrap(at);
      }
    }
    return -1;
  }

  /** The register repeats for as long as it is read. A Macronix gives CR1 and CR2 in turn. */
  private static int status(SpiMachine machine, int opcode, int index) {
    Registers registers = machine.registers;
    if (opcode == 0x05) {
      return registers.bits | bit(machine.isBusy(), 0) | bit(machine.writeEnabled, 1);
    }
    Dialect dialect = machine.spi.dialect;
    boolean erase = machine.erasure.state == Erasure.State.SUSPENDED;
    boolean program = machine.burst.isSuspended();
    return switch (opcode) {
      case 0x35 ->
          registers.bits >> 8 | bit(erase, 7) | bit(program, dialect == Dialect.GIGADEVICE ? 2 : 7);
      case 0x2B ->
          bit(program, 2)
              | bit(erase, 3)
              | bit(machine.programFailed, 5)
              | bit(machine.eraseFailed, 6);
      default ->
          dialect == Dialect.MACRONIX
              ? registers.bits >> (index % 2 == 0 ? 8 : 16)
              : registers.bits >> 16 | bit(registers.fourByteMode, 0);
    };
  }

  /** The one-byte code from before JEDEC IDs. */
  private static int deviceCode(SpiMachine machine) {
    return machine.spi.part.jedecId() - (machine.spi.dialect == Dialect.MACRONIX ? 0 : 1);
  }

  private static int bit(boolean set, int number) {
    return set ? 1 << number : 0;
  }
}
