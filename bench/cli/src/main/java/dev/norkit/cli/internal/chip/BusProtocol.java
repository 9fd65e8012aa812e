package dev.norkit.cli.internal.chip;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Durations;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lines in the manner of QEMU's qtest. A request is checked in full before it reaches the chip. */
abstract class BusProtocol {
  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final Pattern NUMBER = Pattern.compile("0[xX][0-9a-fA-F]+|0[0-7]*|[1-9][0-9]*");
  private static final Pattern DURATION = Pattern.compile("[0-9.]+\\p{L}*[s]");

  private final FlashChip chip;
  private final List<String> requests;
  private final int maxLineLength;

  /** The requests are those besides {@code clock_step}. */
  BusProtocol(FlashChip chip, int maxLineLength, String... requests) {
    this.chip = chip;
    this.maxLineLength = maxLineLength;
    this.requests = Stream.concat(Stream.of(requests), Stream.of("clock_step")).toList();
  }

  /** Carries out one of the family's own requests, and returns the reply. */
  abstract String execute(String request, String[] words);

  int maxLineLength() {
    return maxLineLength;
  }

  /** The reply to a line; none for a blank line or a comment. */
  Optional<String> answer(String line) {
    int comment = line.indexOf('#');
    if (comment < 0 && line.length() > maxLineLength) {
      return Optional.of("FAIL the line is above the limit of " + maxLineLength + " characters");
    }
    String request = Names.trim(comment < 0 ? line : line.substring(0, comment));
    try {
      return request.isEmpty()
          ? Optional.empty()
          : Optional.of(dispatch(SPACES.split(request, -1)));
    } catch (InputException e) {
      return Optional.of("FAIL " + Names.printable(String.valueOf(e.getMessage())));
    }
  }

  static String oneOf(String kind, String typed, List<String> known) {
    return Names.match(typed, known)
        .orElseThrow(() -> new InputException(Names.unknown(kind, typed, known)));
  }

  private String dispatch(String[] words) {
    String request = oneOf("request", words[0], requests);
    if (!request.equals("clock_step")) {
      return execute(request, words);
    }
    step(words);
    return "OK " + chip.nanos();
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

  /** A number as C writes it, since QEMU reads it so. */
  static long number(String what, String text, long max) {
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

  static void expect(String[] words, String... form) {
    if (words.length != form.length) {
      throw new InputException("the form is: " + String.join(" ", form));
    }
  }
}
