package dev.norkit.chip.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;

/** Tells a text file's encoding from its first bytes. */
final class Encoding {
  static final int HEAD_BYTES = 512;

  private Encoding() {}

  /**
   * UTF-16 or UTF-32 if the head shows it, and otherwise Latin-1, which keeps each byte until a
   * whole line shows whether it is UTF-8.
   */
  static Charset of(byte[] head) {
    if (startsWith(head, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (startsWith(head, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    } else if (startsWith(head, 0xFF, 0xFE)) {
      return UTF_16LE;
    } else if (startsWith(head, 0xFE, 0xFF)) {
      return UTF_16BE;
    }
    // With no mark, UTF-16 shows in the zero half of each ASCII character.
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) <= head.length / 16) {
      return ISO_8859_1;
    }
    return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
  }

  /** Reads Latin-1 again as Windows-1252. Its five unassigned bytes stay distinct. */
  static String western(String latin1) {
    char[] text =
        new String(latin1.getBytes(ISO_8859_1), Charset.forName("windows-1252")).toCharArray();
    for (int i = 0; i < text.length; i++) {
      text[i] = text[i] == 0xFFFD ? latin1.charAt(i) : text[i];
    }
    return new String(text);
  }

  private static boolean startsWith(byte[] head, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= head.length || (head[i] & 0xFF) != mark[i]) {
        return false;
      }
    }
    return true;
  }
}
