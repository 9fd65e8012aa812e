package dev.norkit.cli.internal.chip;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.spi.SpiChip;
import dev.norkit.chip.text.Names;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The requests for an SPI chip: transactions, the WP pin and the supply. */
final class SpiProtocol extends BusProtocol {
  private static final int MAX_SENT_BYTES = 1 << 16;
  private static final int MAX_READ_BYTES = 1 << 25;
  private static final int LINE_SLACK = 64;
  private static final Pattern HEX = Pattern.compile("\\p{XDigit}+");

  private final SpiChip chip;
  private boolean powered = true;

  SpiProtocol(SpiChip chip) {
    super(chip, 2 * MAX_SENT_BYTES + LINE_SLACK, "spi", "ready", "pin", "power", "mistakes");
    this.chip = chip;
  }

  @Override
  String execute(String request, String[] words) {
    switch (request) {
      case "spi" -> {
        byte[] read = transfer(words);
        return read.length == 0 ? "OK" : "OK " + HexFormat.of().formatHex(read);
      }
      case "ready" -> {
        expect(words, request);
        return powered && chip.ready() ? "OK 1" : "OK 0";
      }
      case "pin" -> {
        expect(words, request, "wp", "low|high");
        oneOf("pin", words[1], List.of("wp"));
        chip.writeProtect(oneOf("level", words[2], List.of("low", "high")).equals("low"));
      }
      case "power" -> {
        expect(words, request, "off|on");
        powered = oneOf("level", words[1], List.of("off", "on")).equals("on");
        if (powered) {
          chip.powerOn();
        } else {
          chip.powerOff();
        }
      }
      default -> {
        expect(words, request);
        return "OK"
            + chip.mistakes().stream().map(SpiProtocol::brief).collect(Collectors.joining());
      }
    }
    return "OK";
  }

  private byte[] transfer(String[] words) {
    if (words.length != 2) {
      expect(words, "spi", "HEX", "[N]");
    }
    String hex = words[1].replaceFirst("^0[xX]", "");
    if (!HEX.matcher(hex).matches() || hex.length() % 2 != 0) {
      throw new InputException(
          Names.quote(words[1])
              + " is not bytes in hex; write two digits a byte and no spaces, like 03001000");
    }
    byte[] read = new byte[words.length == 2 ? 0 : count(words[2])];
    if (powered) {
      chip.transfer(HexFormat.of().parseHex(hex), 0, hex.length() / 2, read, 0, read.length);
    } else {
      Arrays.fill(read, (byte) 0xFF);
    }
    return read;
  }

  /** In {@code spi 01 00}, the second word was surely meant as a byte to send. */
  private static int count(String text) {
    if (text.matches("0\\p{XDigit}+")) {
      throw new InputException(
          Names.quote(text)
              + " is not a count to read; the bytes to send have no spaces between them");
    }
    return (int) number("count", text, MAX_READ_BYTES);
  }

  private static String brief(Mistake mistake) {
    String place = mistake.firstAddress() < 0 ? "" : String.format("@0x%x", mistake.firstAddress());
    return " " + PartSheet.word(mistake.kind()) + "=" + mistake.count() + place;
  }
}
