package dev.norkit.chip.spi;

import dev.norkit.chip.Part.Time;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.model.Mistake.Kind;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The commands that change cells: page program and the erases. */
final class CellWrites {
  private CellWrites() {}

  static void program(Transaction command) {
    SpiMachine machine = command.machine;
    int address = command.address;
    int pageBytes = machine.spi.part.pageBytes();
    int page = address & -pageBytes;
    if (!Writes.mayWrite(command, machine.burst.isSuspended())) {
      return;
    } else if (machine.isSuspendedAt(address)) {
      command.blame(Kind.SUSPENDED_AREA, address);
      return;
    }
    machine.programFailed = isProtected(command, page, page + pageBytes);
    if (machine.programFailed) {
      return;
    }
    byte[] data = command.sentFrom(command.headerBytes);
    int count = Math.min(data.length, pageBytes);
    int beforeWrap = Math.min(data.length, page + pageBytes - address);
    int start = address;
    if (data.length > beforeWrap) {
      command.blame(Kind.PAGE_WRAP, address);
      data = wrapped(data, address - page, pageBytes);
      start = page;
    }
    int raised = machine.matrix.firstRaised(address, data, address - start, beforeWrap);
    raised = raised >= 0 ? raised : machine.matrix.firstRaised(page, data, 0, count - beforeWrap);
    if (raised >= 0) {
      command.blame(Kind.ONE_OVER_ZERO, raised);
    }
    machine.burst.start(start, data, count, machine.registers.figures().programTime(count));
  }

  /** The page buffer after bytes that ran past its end, where later ones replace earlier ones. */
  private static byte[] wrapped(byte[] data, int offset, int pageBytes) {
    byte[] page = new byte[pageBytes];
    Arrays.fill(page, (byte) 0xFF);
    for (int i = 0; i < data.length; i++) {
      page[(offset + i) % pageBytes] = data[i];
    }
    return page;
  }

  static void erase(Transaction command) {
    SpiMachine machine = command.machine;
    if (!Writes.mayWrite(command, machine.isSuspended())) {
      return;
    }
    SpiPart part = machine.registers.figures();
    int opcode = Command.shortForm(command.opcode);
    machine.erasesChip = command.command == Command.CHIP_ERASE;
    int start = 0;
    int end = machine.setup.sizeBytes;
    Time time;
    if (machine.erasesChip) {
      time = part.chipEraseTime();
    } else if (opcode == machine.spi.part.eraseOpcode()) {
      int block = machine.setup.blockAt(command.address);
      start = part.geometry().blockStart(block);
      end = part.geometry().blockEnd(block);
      time = part.eraseTime(block);
    } else {
      LargeErase erase = Objects.requireNonNull(largeErase(machine.spi.part, opcode));
      start = command.address - command.address % erase.sizeBytes();
      end = start + erase.sizeBytes();
      time = Objects.requireNonNullElse(largeErase(part, opcode), erase).time();
    }
    machine.eraseFailed = isProtected(command, start, end);
    if (!machine.eraseFailed) {
      int first = machine.setup.blockAt(start);
      machine.erasure.start(first, machine.setup.blockAt(end - 1) + 1 - first, time);
    }
  }

  private static @Nullable LargeErase largeErase(SpiPart part, int opcode) {
    for (LargeErase erase : part.largeErases()) {
      if (erase.opcode() == opcode) {
        return erase;
      }
    }
    return null;
  }

  private static boolean isProtected(Transaction command, int start, int end) {
    boolean touches =
        Protection.touches(command.machine.spi, command.machine.registers, start, end);
    if (touches) {
      Writes.refuse(command);
    }
    return touches;
  }
}
