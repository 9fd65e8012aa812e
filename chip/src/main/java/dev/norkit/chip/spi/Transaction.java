package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart;
import dev.norkit.chip.model.Mistake.Kind;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.IntUnaryOperator;

/** The bytes between a fall and a rise of chip select, numbered from the opcode. */
final class Transaction {
  /** What a data line that nothing drives reads as. */
  private static final byte FLOATING = -1;

  private static final int TRACED_BYTES = 8;

  final SpiMachine machine;
  final int length;
  final int opcode;
  final Command command;

  /** How many bytes the opcode and any address take. */
  final int headerBytes;

  /** The address that was sent, or -1 if the command has none or was cut short. */
  final int address;

  private final byte[] out;
  private final int outOffset;
  private final int outLength;
  private final byte[] in;
  private final int inOffset;
  private final long start;

  /** From this byte on, the chip has driven the line. */
  private int answeredFrom;

  private String verdict;

  Transaction(
      SpiMachine machine,
      byte[] out,
      int outOffset,
      int outLength,
      byte[] in,
      int inOffset,
      int inLength) {
    this.machine = machine;
    this.out = out;
    this.outOffset = outOffset;
    this.outLength = outLength;
    this.in = in;
    this.inOffset = inOffset;
    start = machine.now;
    length = Math.addExact(outLength, inLength);
    answeredFrom = length;
    opcode = sent(0);
    command = machine.spi.commands[opcode];
    verdict = command.words;
    boolean four = machine.registers.fourByteMode || Command.shortForm(opcode) != opcode;
    headerBytes = command.takesAddress() ? (four ? 5 : 4) : 1;
    int top = four ? 0 : machine.registers.topAddressByte << 24;
    address =
        headerBytes == 1 || length < headerBytes
            ? -1
            : machine.setup.wrap(top | number(1, headerBytes));
  }

  void run() {
    machine.requirePower();
    machine.tally.reads += length;
    clockTo(Math.min(1, length));
    boolean heard = isHeard();
    boolean answered = heard && Reads.answer(this);
    clockTo(length);
    if (heard && !answered) {
      Writes.execute(this);
    } else if (machine.spi.dialect == SpiPart.Dialect.MACRONIX && machine.asleepFrom <= start) {
      machine.wake();
    }
    machine.previous = heard && length == 1 ? command : Command.UNKNOWN;
    Arrays.fill(in, inOffset, inOffset + Math.max(answeredFrom - outLength, 0), FLOATING);
    if (machine.watchers.trace != null) {
      machine.watchers.trace.accept(traceLine());
    }
  }

  /** The byte that the chip receives at a position. */
  int sent(int position) {
    return position < outLength ? out[outOffset + position] & 0xFF : 0xFF;
  }

  /** Some bytes as a number, the highest first. */
  int number(int from, int end) {
    int number = 0;
    for (int position = from; position < end; position++) {
      number = number << 8 | sent(position);
    }
    return number;
  }

  /** All that the chip receives from a position on. */
  byte[] sentFrom(int position) {
    byte[] bytes = new byte[length - position];
    int given = Math.max(outLength - position, 0);
    System.arraycopy(out, outOffset + outLength - given, bytes, 0, given);
    Arrays.fill(bytes, given, bytes.length, FLOATING);
    return bytes;
  }

  /** Answers from a position on, with a function of how many bytes the chip has sent before. */
  void answer(int from, IntUnaryOperator bytes) {
    answeredFrom = Math.min(from, length);
    for (int position = Math.max(from, outLength); position < length; position++) {
      in[inOffset + position - outLength] = (byte) bytes.applyAsInt(position - from);
    }
  }

  /** Answers from a position on with the cells at the address, and wraps at the chip's end. */
  void answerWithCells(int from) {
    answeredFrom = Math.min(from, length);
    int size = machine.setup.sizeBytes;
    for (int position = Math.max(from, outLength), count; position < length; position += count) {
      int at = machine.setup.wrap(address + position - from);
      count = Math.min(length - position, size - at);
      machine.matrix.read(at, in, inOffset + position - outLength, count, 0, 0, start);
    }
  }

  /** Lets the time pass that the first bytes take on the wire. */
  void clockTo(int bytes) {
    machine.advance(start + machine.spi.wireNanos(bytes) - machine.now);
  }

  void blame(Kind mistake, int at) {
    machine.tally.note(mistake, at);
    remark(mistake);
  }

  /** Names in the trace a mistake that has been counted. */
  void remark(Kind mistake) {
    if (machine.watchers.trace != null) {
      verdict += "; " + mistake.description();
    }
  }

  void ignore(String reason) {
    if (machine.watchers.trace != null) {
      verdict += "; ignored, as " + reason;
    }
  }

  private boolean isHeard() {
    if (machine.isAsleep() && command != Command.WAKE) {
      blameUnless(command.isTentative(), Kind.COMMAND_WHILE_ASLEEP, "the chip is asleep");
    } else if (machine.now < machine.listensFrom
        || (machine.isBusy() && !command.isHeardWhileBusy())) {
      boolean reads = command == Command.READ || command == Command.FAST_READ;
      blameUnless(
          command.isTentative() || command == Command.READ_STATUS,
          reads ? Kind.READ_WHILE_BUSY : Kind.COMMAND_WHILE_BUSY,
          "the chip is busy");
    } else {
      SpiPart part = machine.registers.figures();
      long limit = command == Command.READ ? part.plainReadClockHertz() : part.maxClockHertz();
      if (machine.spi.hertz > limit && command != Command.UNKNOWN) {
        blame(Kind.CLOCK_TOO_FAST, address);
      }
      return command != Command.UNKNOWN;
    }
    return false;
  }

  private void blameUnless(boolean harmless, Kind mistake, String reason) {
    if (harmless) {
      ignore(reason);
    } else {
      blame(mistake, address);
    }
  }

  private String traceLine() {
    String read = length == outLength ? "" : " -> " + hex(in, inOffset, length - outLength);
    return String.format(
        Locale.ROOT,
        "%12d ns  spi %s%s  %s",
        machine.now,
        hex(out, outOffset, outLength),
        read,
        verdict);
  }

  private static String hex(byte[] bytes, int offset, int count) {
    String shown =
        HexFormat.of()
            .withUpperCase()
            .formatHex(bytes, offset, offset + Math.min(count, TRACED_BYTES));
    return count <= TRACED_BYTES ? shown : shown + "... (" + count + " B)";
  }
}
