package dev.norkit.chip.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Streams the lines of a text file, however it was saved: UTF-8 or UTF-16 with or without a
 * byte-order mark, UTF-32 with one, or Windows-1252; with LF, CRLF or CR; with a final Ctrl-Z.
 *
 * <p>A file that is binary, too large or has too long a line gets an {@link InputException}.
 */
public final class TextReader implements Closeable {
  /** The most characters in a line. */
  public static final int MAX_LINE_LENGTH = 65_536;

  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char CTRL_Z = 0x1A;
  private static final Pattern GARBLED = Pattern.compile("\\P{ASCII}{3}|[ÂÃ]\\P{ASCII}");

  private final String name;
  private final long maxBytes;
  private final Reader reader;
  private final int bytesPerChar;
  private final char[] buffer = new char[8192];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private long bytesRead;
  private long lineNumber;
  private boolean afterCarriageReturn;
  private boolean guessedCodePage;

  /** Reads from a stream, which {@link #close} closes. {@code name} stands in messages. */
  public TextReader(String name, InputStream in, long maxBytes) throws IOException {
    PushbackInputStream stream = new PushbackInputStream(in, Encoding.HEAD_BYTES);
    byte[] head = stream.readNBytes(Encoding.HEAD_BYTES);
    stream.unread(head);
    Charset charset = Encoding.of(head);
    this.name = name;
    this.maxBytes = maxBytes;
    this.reader = new InputStreamReader(stream, charset.newDecoder());
    this.bytesPerChar = " ".getBytes(charset).length;
  }

  /** Opens a file of at most {@code maxBytes}. */
  public static TextReader open(Path file, long maxBytes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": is a directory, not a file");
    }
    if (Files.size(file) > maxBytes) {
      throw tooLarge(file.toString(), maxBytes);
    }
    InputStream in = Files.newInputStream(file);
    try {
      return new TextReader(file.toString(), in, maxBytes);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The next line without its ending, or null after the last. */
  public @Nullable String readLine() throws IOException {
    line.setLength(0);
    int allBits = 0;
    while (position < limit || fill()) {
      if (afterCarriageReturn && buffer[position] == '\n') {
        position++;
      }
      afterCarriageReturn = false;
      int start = position;
      while (position < limit && !endsLine(buffer[position])) {
        allBits |= buffer[position++];
      }
      line.append(buffer, start, position - start);
      if (line.length() > MAX_LINE_LENGTH) {
        throw new InputException(
            name,
            lineNumber + 1,
            "the line is above the limit of " + MAX_LINE_LENGTH + " characters");
      }
      if (position < limit) {
        if (buffer[position] == 0) {
          throw new InputException(
              name, lineNumber + 1, "has a zero byte, so this is not a text file");
        }
        afterCarriageReturn = buffer[position++] == '\r';
        return finishLine(allBits);
      }
    }
    return line.isEmpty() ? null : finishLine(allBits);
  }

  public String name() {
    return name;
  }

  /** The number of the line last read, from 1. */
  public long lineNumber() {
    return lineNumber;
  }

  /** An error to throw, which names the file and the line last read. */
  public InputException error(String message) {
    return new InputException(name, Math.max(lineNumber, 1), message);
  }

  /**
   * Whether a value from this file was probably misread. Nothing marks a code page, and Western
   * words seldom have three accented letters in a row, as Cyrillic or Japanese would seem to, nor
   * the pairs that UTF-8 turns into when one stray byte spoils its line.
   */
  public boolean isGarbled(String value) {
    return guessedCodePage && GARBLED.matcher(value).find();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private static boolean endsLine(char c) {
    return c <= '\r' && (c == '\n' || c == '\r' || c == 0);
  }

  private boolean fill() throws IOException {
    try {
      limit = Math.max(reader.read(buffer), 0);
    } catch (CharacterCodingException e) {
      throw new InputException(
          name + ": is binary, or UTF-16 that is broken; save it as UTF-8 text");
    }
    position = 0;
    bytesRead += (long) limit * bytesPerChar;
    if (bytesRead > maxBytes) {
      throw tooLarge(name, maxBytes);
    }
    return limit > 0;
  }

  private String finishLine(int allBits) {
    lineNumber++;
    while (!line.isEmpty() && line.charAt(line.length() - 1) == CTRL_Z) {
      line.setLength(line.length() - 1);
    }
    String text = allBits >= 0x80 && bytesPerChar == 1 ? decode(line.toString()) : line.toString();
    // Joined files have a mark at the start of any line, and some editors add a second one.
    int start = 0;
    while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
      start++;
    }
    return text.substring(start);
  }

  private String decode(String latin1) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(latin1.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException e) {
      guessedCodePage = true;
      return Encoding.western(latin1);
    }
  }

  private static InputException tooLarge(String name, long maxBytes) {
    return new InputException(name + ": is above the limit of " + Sizes.format(maxBytes));
  }
}
