package dev.norkit.firmware.internal.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The last few lines that a boot has printed. Nothing more is kept, and none reaches the host. */
final class Console {
  private static final int MAX_LINES = 8;
  private static final int MAX_LINE_BYTES = 200;

  private final Deque<String> lines = new ArrayDeque<>();
  private final ByteArrayOutputStream open = new ByteArrayOutputStream();

  void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      if (bytes[i] == '\n') {
        endLine();
      } else if (bytes[i] != '\r' && open.size() < MAX_LINE_BYTES) {
        open.write(bytes[i]);
      }
    }
  }

  private void endLine() {
    if (lines.size() == MAX_LINES) {
      lines.removeFirst();
    }
    lines.addLast(open.toString(UTF_8));
    open.reset();
  }

  List<String> lines() {
    List<String> all = new ArrayList<>(lines);
    if (open.size() > 0) {
      all.add(open.toString(UTF_8));
    }
    return all;
  }
}
