package dev.norkit.cli.internal.chip;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a conversation, in UTF-8 or UTF-16. Unlike a file's reader it never reads ahead, as
 * the other side waits for each reply.
 */
final class RequestLines {
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char CTRL_Z = 0x1A;

  private final Reader reader;

  /** A longer line is cut to one character more, so that the cut can be noticed. */
  private final int maxLength;

  RequestLines(InputStream in, int maxLength) throws IOException {
    this.maxLength = maxLength;
    PushbackInputStream stream = new PushbackInputStream(in, 2);
    byte[] head = stream.readNBytes(2);
    stream.unread(head);
    reader = new BufferedReader(new InputStreamReader(stream, charset(head)));
  }

  /** The next line, or null after the last. CRLF gives an empty line too, which gets no reply. */
  @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    int c = reader.read();
    if (c < 0) {
      return null;
    }
    for (; c >= 0 && c != '\n' && c != '\r'; c = reader.read()) {
      if (c != BYTE_ORDER_MARK && c != CTRL_Z && line.length() <= maxLength) {
        line.append((char) c);
      }
    }
    return line.toString();
  }

  private static Charset charset(byte[] head) {
    if (head.length < 2) {
      return UTF_8;
    } else if (head[0] == (byte) 0xFF || head[1] == 0) {
      return UTF_16LE;
    }
    return head[0] == (byte) 0xFE || head[0] == 0 ? UTF_16BE : UTF_8;
  }
}
