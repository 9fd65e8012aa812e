package dev.norkit.chip.spi;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FlashChipBuilder;
import dev.norkit.chip.model.Mistake;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** An SPI chip driven in hex, as a logic analyser would show it. */
final class Wire {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  final SpiChip chip;

  Wire(String part) {
    this(SpiChip.builder(Parts.spi(part)));
  }

  Wire(FlashChipBuilder<SpiChip> builder) {
    chip = builder.build();
  }

  /** Sends each argument as one transaction. */
  Wire send(String... transactions) {
    Stream.of(transactions).forEach(hex -> ask(hex, 0));
    return this;
  }

  String ask(String hex, int count) {
    return HEX.formatHex(chip.transfer(HEX.parseHex(hex.replace(" ", "")), count));
  }

  /** Sends a write enable and a command, and waits for its end. */
  Wire write(String hex) {
    return send("06", hex).settle();
  }

  Wire settle() {
    chip.waitForEvent();
    return this;
  }

  Wire micros(long micros) {
    chip.waitNanos(micros * 1000);
    return this;
  }

  /** How long the chip takes until it next changes. */
  long busyMicros() {
    long start = chip.nanos();
    return (settle().chip.nanos() - start) / 1000;
  }

  /** Cuts the power, and waits until the chip has started again. */
  Wire reboot() {
    chip.powerCycle();
    return settle();
  }

  String cells(int address, int length) {
    return HEX.formatHex(chip.dump(address, length));
  }

  /**
   * Whether a program at an address is dropped. It leaves the chip in 4-byte mode if it is large.
   */
  boolean refuses(int address) {
    boolean large = chip.part().geometry().sizeBytes() > 1 << 24;
    long before = chip.programmedBytes();
    send("B7").write(String.format(large ? "02 %08X 00" : "02 %06X 00", address)).send("04");
    return chip.programmedBytes() == before;
  }

  List<Mistake.Kind> mistakes() {
    return chip.mistakes().stream().map(Mistake::kind).toList();
  }
}
