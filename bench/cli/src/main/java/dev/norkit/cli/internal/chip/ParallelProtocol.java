package dev.norkit.cli.internal.chip;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import java.util.HexFormat;
import java.util.List;

/** The requests for a parallel chip: bus cycles as QEMU has them, plus pins. */
final class ParallelProtocol extends BusProtocol {
  private static final int MAX_LINE_LENGTH = 1024;

  private final Chip chip;

  ParallelProtocol(Chip chip) {
    super(
        chip,
        MAX_LINE_LENGTH,
        "readw",
        "writew",
        "readb",
        "writeb",
        "ready",
        "pin",
        "power",
        "protect",
        "unprotect");
    this.chip = chip;
  }

  @Override
  String execute(String request, String[] words) {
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
}
