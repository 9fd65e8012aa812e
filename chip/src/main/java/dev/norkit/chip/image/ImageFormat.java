package dev.norkit.chip.image;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.TextReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The ways in which a file holds an image. */
public enum ImageFormat {
  RAW("raw"),
  INTEL_HEX("Intel HEX"),
  S_RECORD("S-record");

  private static final int HEAD_BYTES = 1 << 16;
  private static final Pattern HEX_RECORD = Pattern.compile("\\h*:(\\h*+\\p{XDigit}){8}");
  private static final Pattern MOTOROLA_RECORD =
      Pattern.compile("\\h*[sS]\\d(\\h*+\\p{XDigit}){8}");

  /** Control characters, or erased flash read as Latin-1 or as UTF-16. */
  private static final Pattern BINARY =
      Pattern.compile("[\\x01-\\x08\\x0E-\\x19\\x1C-\\x1F\\uFFFF]|\\xFF\\xFF");

  private final String title;

  ImageFormat(String title) {
    this.title = title;
  }

  /** The format that a file's extension stands for, if it is a known one. */
  public static Optional<ImageFormat> byExtension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return switch (name.substring(Math.max(name.lastIndexOf('.'), 0))) {
      case ".bin", ".img", ".rom", ".raw", ".dump" -> Optional.of(RAW);
      case ".hex", ".ihex", ".ihx", ".mcs" -> Optional.of(INTEL_HEX);
      case ".srec", ".mot", ".s19", ".s28", ".s37", ".sx" -> Optional.of(S_RECORD);
      default -> Optional.empty();
    };
  }

  /**
   * The format of a file's contents: that of its first record, if one comes before anything binary.
   *
   * @throws InputException for other text, unless its extension stands for raw bytes
   */
  public static ImageFormat byContent(Path file) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new InputException(file + ": is a directory, pipe or device; an image is a plain file");
    }
    byte[] head;
    try (InputStream in = Files.newInputStream(file)) {
      head = in.readNBytes(HEAD_BYTES);
    }
    StringBuilder lines = new StringBuilder();
    try (TextReader text = new TextReader("", new ByteArrayInputStream(head), HEAD_BYTES)) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        if (HEX_RECORD.matcher(line).lookingAt()) {
          return INTEL_HEX;
        } else if (MOTOROLA_RECORD.matcher(line).lookingAt()) {
          return S_RECORD;
        } else if (BINARY.matcher(line).find()) {
          return RAW;
        }
        lines.append(line).append('\n');
      }
    } catch (InputException notText) {
      return RAW;
    }
    if (head.length > 0) {
      OtherText.refuse(file, lines.toString());
    }
    return RAW;
  }

  @Override
  public String toString() {
    return title;
  }
}
