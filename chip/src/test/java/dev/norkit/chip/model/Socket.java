package dev.norkit.chip.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A chip driven by hand, with the cycles that its sheet gives. */
final class Socket {
  /** Addresses in two 64 KiB blocks that every part has. */
  static final int HERE = 0x10000;

  static final int THERE = 0x20000;

  final Chip chip;
  final Sheet sheet;
  final int ones;

  Socket(ChipBuilder builder) {
    this(builder.build());
  }

  Socket(Chip chip) {
    this.chip = chip;
    sheet = Sheet.of(chip.part().name());
    ones = chip.width() == Width.X8 ? 0xFF : 0xFFFF;
  }

  static Socket of(String part, Width width) {
    return new Socket(Chip.builder(Parts.named(part)).width(width));
  }

  /** All ten parts in both widths. */
  static Stream<Socket> all() {
    return Parts.all().stream()
        .flatMap(part -> Stream.of(Width.values()).map(width -> of(part.name(), width)));
  }

  Socket write(int address, int value) {
    chip.write(address, value);
    return this;
  }

  Socket unlock() {
    return write(sheet.unlock1(), 0xAA).write(sheet.unlock2(chip.width()), 0x55);
  }

  Socket command(int code) {
    return unlock().write(sheet.unlock1(), code);
  }

  Socket program(int address, int value) {
    return command(0xA0).write(address, value);
  }

  Socket erase(int address) {
    return command(0x80).unlock().write(address, 0x30);
  }

  Socket suspendErase(int address) {
    return erase(address).micros(1000).write(0, 0xB0).micros(sheet.suspend);
  }

  Socket pin(Pin pin, Level level) {
    chip.pin(pin, level);
    return this;
  }

  Socket micros(long micros) {
    chip.waitNanos(micros * 1000);
    return this;
  }

  /** Waits out any operation. */
  Socket settle() {
    return micros(1_000_000_000);
  }

  /** Sets the words at the addresses to zero. */
  Socket zero(int... addresses) {
    for (int address : addresses) {
      chip.load(address, new byte[2]);
    }
    return this;
  }

  int block(int address) {
    return chip.part().geometry().blockAt(address);
  }

  int read(int address) {
    return chip.read(address);
  }

  void assertBusyFor(long micros) {
    chip.waitNanos(micros * 1000 - 1);
    assertThat(chip.ready()).as("ready 1 ns early").isFalse();
    chip.waitNanos(1);
    assertThat(chip.ready()).as("ready on time").isTrue();
  }

  /**
   * DQ7 to DQ0 over many reads, none of which moves this chip's clock: 0, 1, T for toggling, or ?
   * for anything else.
   */
  String status(int address) {
    Chip fork = chip.fork();
    int[] reads = IntStream.range(0, 64).map(i -> fork.read(address)).toArray();
    StringBuilder bits = new StringBuilder();
    for (int bit = 7; bit >= 0; bit--) {
      int changes = 0;
      for (int i = 1; i < reads.length; i++) {
        changes += ((reads[i] ^ reads[i - 1]) >> bit) & 1;
      }
      bits.append(
          changes == 0
              ? (char) ('0' + ((reads[0] >> bit) & 1))
              : changes == reads.length - 1 ? 'T' : '?');
    }
    return bits.toString();
  }

  @Override
  public String toString() {
    return chip.part() + " " + chip.width();
  }
}
