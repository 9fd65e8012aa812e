package dev.norkit.cli.internal.chip;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.norkit.chip.spi.SpiChip;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The programmer's side of flashrom's serial protocol, version 1. Each command is a byte and its
 * parameters, low byte first, and gets an ACK and its result, or a NAK.
 */
final class Serprog {
  private static final int ACK = 0x06;
  private static final int NAK = 0x15;

  private static final int NOP = 0x00;
  private static final int VERSION = 0x01;
  private static final int COMMAND_MAP = 0x02;
  private static final int NAME = 0x03;
  private static final int SERIAL_BUFFER_SIZE = 0x04;
  private static final int BUS_TYPES = 0x05;
  private static final int OPERATION_BUFFER_SIZE = 0x07;
  private static final int CLEAR_OPERATIONS = 0x0B;
  private static final int QUEUE_DELAY = 0x0E;
  private static final int RUN_OPERATIONS = 0x0F;
  private static final int SYNC = 0x10;
  private static final int SET_BUS_TYPE = 0x12;
  private static final int SPI = 0x13;
  private static final int SET_CLOCK = 0x14;
  private static final int[] KNOWN = {
    NOP, VERSION, COMMAND_MAP, NAME, SERIAL_BUFFER_SIZE, BUS_TYPES, OPERATION_BUFFER_SIZE,
    CLEAR_OPERATIONS, QUEUE_DELAY, RUN_OPERATIONS, SYNC, SET_BUS_TYPE, SPI, SET_CLOCK
  };

  private static final int SPI_BUS = 0x08;
  private static final int NAME_BYTES = 16;
  private static final int MAP_BYTES = 32;
  private static final int READ_STATUS = 0x05;

  /** Ten hours, which is longer than any operation. */
  private static final long MAX_DELAY_NANOS = 36_000_000_000_000L;

  private final SpiChip chip;
  private final DataInputStream in;
  private final OutputStream out;
  private long queuedNanos;

  /** Whether the last transaction was a status read that found the chip busy. */
  private boolean sawBusy;

  Serprog(SpiChip chip, InputStream in, OutputStream out) {
    this.chip = chip;
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = new BufferedOutputStream(out);
  }

  /** Answers commands until the client leaves. */
  void converse() throws IOException {
    for (int command = in.read(); command >= 0; command = in.read()) {
      answer(command);
      out.flush();
    }
  }

  private void answer(int command) throws IOException {
    switch (command) {
      case NOP -> ack(0, 0);
      case VERSION -> ack(1, 2);
      case COMMAND_MAP -> {
        BitSet map = new BitSet();
        IntStream.of(KNOWN).forEach(map::set);
        ack(Arrays.copyOf(map.toByteArray(), MAP_BYTES));
      }
      case NAME -> ack(Arrays.copyOf("norkit".getBytes(US_ASCII), NAME_BYTES));
      case SERIAL_BUFFER_SIZE, OPERATION_BUFFER_SIZE -> ack(0xFFFF, 2);
      case BUS_TYPES -> ack(SPI_BUS, 1);
      case QUEUE_DELAY -> {
        queuedNanos = Math.min(queuedNanos + 1000 * number(4), MAX_DELAY_NANOS);
        ack(0, 0);
      }
      case CLEAR_OPERATIONS, RUN_OPERATIONS -> {
        chip.waitNanos(command == RUN_OPERATIONS ? queuedNanos : 0);
        queuedNanos = 0;
        ack(0, 0);
      }
      case SYNC -> out.write(new byte[] {NAK, ACK});
      case SET_BUS_TYPE -> out.write((number(1) & SPI_BUS) != 0 ? ACK : NAK);
      case SPI -> transfer();
      case SET_CLOCK -> {
        // The reply is the clock in use, and this programmer has only one.
        number(4);
        ack(chip.clockHertz(), 4);
      }
      default -> out.write(NAK);
    }
  }

  /**
   * The chip's clock does not run by itself, and each poll costs a round trip. So a client that has
   * seen the chip busy once, and asks again, finds that it has waited long enough.
   */
  private void transfer() throws IOException {
    byte[] sent = new byte[(int) number(3)];
    int readLength = (int) number(3);
    in.readFully(sent);
    boolean polls = sent.length == 1 && sent[0] == READ_STATUS;
    if (polls && sawBusy) {
      chip.waitForEvent();
    }
    ack(chip.transfer(sent, readLength));
    sawBusy = polls && !chip.ready();
  }

  private long number(int bytes) throws IOException {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (long) in.readUnsignedByte() << (8 * i);
    }
    return value;
  }

  private void ack(long value, int bytes) throws IOException {
    out.write(ACK);
    for (int i = 0; i < bytes; i++) {
      out.write((int) (value >> (8 * i)));
    }
  }

  private void ack(byte[] result) throws IOException {
    out.write(ACK);
    out.write(result);
  }
}
