package dev.norkit.cli.internal.chip;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Durations;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** QEMU's qtest lines, plus pins. A request is checked in full before it reaches the chip. */
final class BusProtocol {
  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final Pattern NUMBER = Pattern.compile("0[xX][0-9a-fA-F]+|0[0-7]*|[1-9][0-9]*");
  private static final Pattern DURATION = Pattern.compile("[0-9.]+\\p{L}*[s]");

  private static final List<String> REQUESTS =
      List.of(
          "readw",
          "writew",
          "readb",
          "writeb",
          "clock_step",
          "ready",
          "pin",
          "power",
          "protect",
          "unprotect");

  private final Chip chip;

  BusProtocol(Chip chip) {
    this.chip = chip;
  }

  /** The reply to a line; none for a blank line or a comment. */
  Optional<String> answer(String line) {
    int comment = line.indexOf('#');
    if (comment < 0 && line.length() > RequestLines.MAX_LENGTH) {
      return Optional.of(
          "FAIL the line is above the limit of " + RequestLines.MAX_LENGTH + " characters");
    }
    String request = Names.trim(comment < 0 ? line : line.substring(0, comment));
    try {
      return request.isEmpty() ? Optional.empty() : Optional.of(execute(SPACES.split(request, -1)));
    } catch (InputException e) {
      return Optional.of("FAIL " + Names.printable(String.valueOf(e.getMessage())));
    }
  }

  static String oneOf(String kind, String typed, List<String> known) {
    return Names.match(typed, known)
        .orElseThrow(() -> new InputException(Names.unknown(kind, typed, known)));
  }

  private String execute(String[] words) {
    String request = oneOf("request", words[0], REQUESTS);
    switch (request) {
      case "readw", "readb" -> {
        expect(words, request, "ADDR");
        return "OK 0x"
            + HexFormat.of().toHexDigits((long) chip.read(cycleAddress(request, words[1])));
      }
      case "writew", "writeb" -> {
        expect(words, request, "ADDR", "VALUE");
        int address = cycleAddress(request, words[1]);
        chip.write(address, (int) number("value", words[2], chip.width().ones()));
      }
      case "clock_step" -> {
        step(words);
        return "OK " + chip.nanos();
      }
      case "ready" -> {
        expect(words, request);
        return chip.ready() ? "OK 1" : "OK 0";
      }
      case "pin" -> {
        expect(words, request, "NAME", "LEVEL");
        pin(words[1], words[2]);
      }
      case "power" -> {
        expect(words, request, "off|on");
        chip.pin(Pin.VCC, level(words[1], "off", "on"));
      }
      case "protect" -> {
        expect(words, request, "ADDR");
        Geometry geometry = chip.part().geometry();
        chip.protect(geometry.blockAt((int) number("address", words[1], geometry.sizeBytes() - 1)));
      }
      default -> {
        expect(words, request);
        chip.unprotect();
      }
    }
    return "OK";
  }

  private void step(String[] words) {
    if (words.length == 1) {
      chip.waitForEvent();
      return;
    }
    expect(words, "clock_step", "[NS]");
    chip.waitNanos(
        DURATION.matcher(words[1]).matches()
            ? Durations.parse(words[1])
            : number("time", words[1], Long.MAX_VALUE));
  }

  private void pin(String name, String level) {
    switch (oneOf("pin", name, List.of("reset", "wp", "a9", "byte"))) {
      case "reset" -> chip.pin(Pin.RESET, level(level, "low", "high", "vid"));
      case "wp" -> chip.pin(Pin.WP, level(level, "low", "high", "vpp"));
      case "byte" -> chip.pin(Pin.BYTE, level(level, "low", "high"));
      default -> {
        boolean normal = level(level, "normal", "vid") == Level.LOW;
        chip.pin(Pin.A9, normal ? Level.LOW : Level.HIGH_VOLTAGE);
      }
    }
  }

  /** The level that the text names, given the pin's names for them from the lowest up. */
  private static Level level(String typed, String... names) {
    List<String> known = List.of(names);
    return List.of(Level.values()).get(known.indexOf(oneOf("level", typed, known)));
  }

  private int cycleAddress(String request, String text) {
    boolean x16 = chip.width() == Width.X16;
    if (request.endsWith("w") != x16) {
      throw new InputException(
          x16 ? "the bus is x16; use readw and writew" : "the bus is x8; use readb and writeb");
    }
    // A part can be so small that its unlock addresses lie beyond its cells.
    Part part = chip.part();
    int last =
        Math.max(part.geometry().sizeBytes() - 1, 2 * Math.max(part.unlock1(), part.unlock2()) + 1);
    int address = (int) number("address", text, last);
    if (x16 && address % 2 != 0) {
      throw new InputException(
          String.format(
              "address 0x%x is odd; addresses are byte offsets, so word %Xh is at 0x%x",
              address, address, 2 * address));
    }
    return address;
  }

  /** A number as C writes it, since QEMU reads it so. */
  private static long number(String what, String text, long max) {
    if (!NUMBER.matcher(text).matches()) {
      throw new InputException(
          what + " " + Names.quote(text) + " is not a number; write it like 0xaa or 170");
    }
    long value;
    try {
      value = Long.decode(text);
    } catch (NumberFormatException e) {
      value = -1;
    }
    if (value < 0 || value > max) {
      throw new InputException(
          String.format("%s %s is above the limit of 0x%x", what, Names.quote(text), max));
    }
    return value;
  }

  private static void expect(String[] words, String... form) {
    if (words.length != form.length) {
      throw new InputException("the form is: " + String.join(" ", form));
    }
  }
}
