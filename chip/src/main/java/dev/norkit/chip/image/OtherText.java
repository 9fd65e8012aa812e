package dev.norkit.chip.image;

import dev.norkit.chip.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Keeps text that is not Intel HEX or S-records from passing for the bytes of a chip. */
final class OtherText {
  private record Known(String title, Pattern sign) {
    Known(String title, String sign) {
      this(title, Pattern.compile(sign, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE));
    }
  }

  private static final String AT_ADDRESS = "^\\h*+@\\p{XDigit}++\\s++";

  private static final List<Known> KNOWN =
      List.of(
          new Known("TI-TXT", "\\A\\s*+" + AT_ADDRESS + "(?s:.*)^\\h*+q\\h*+$"),
          new Known("TI-TXT or Verilog VMEM", AT_ADDRESS + "\\p{XDigit}{2}\\s"),
          new Known("Verilog VMEM", AT_ADDRESS + "\\p{XDigit}++\\s"),
          new Known("Tektronix hex", "\\A[/%]\\p{XDigit}{10,}+$"),
          new Known("a MIF memory file", "^\\h*+CONTENT\\s++BEGIN\\b"));

  private OtherText() {}

  /**
   * Refuses the file, unless its extension asks for raw bytes and it is in no known format.
   *
   * @param head the file's first lines, in which nothing is binary
   */
  static void refuse(Path file, String head) throws IOException {
    Optional<ImageFormat> named = ImageFormat.byExtension(file);
    for (Known known : KNOWN) {
      if (known.sign().matcher(head).find() && !hasErasedWord(file)) {
        throw new InputException(
            file
                + ": is "
                + known.title()
                + ", which norkit does not read; srec_cat turns it into Intel HEX");
      }
    }
    boolean mostlyAscii = 4 * head.chars().filter(c -> c >= 0x7F).count() < head.length();
    if (named.isPresent() ? named.get() != ImageFormat.RAW : mostlyAscii && !hasErasedWord(file)) {
      throw new InputException(
          file
              + ": is text with no Intel HEX (:...) or S-record (S1...) line; to read it as raw bytes, name it .bin");
    }
  }

  /** A chip may well begin with text, but only text has no FF FF anywhere. */
  private static boolean hasErasedWord(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      for (int before = 0, next = in.read(); next >= 0; before = next, next = in.read()) {
        if (before == 0xFF && next == 0xFF) {
          return true;
        }
      }
    }
    return false;
  }
}
