package dev.norkit.firmware.internal.host;

import dev.norkit.chip.text.Names;
import dev.norkit.firmware.internal.wasm.Executable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Puts stacks, flash calls and output into the lines that a C programmer reads. */
final class Account {
  private static final int INNER_FRAMES = 12;
  private static final int OUTER_FRAMES = 4;

  private Account() {}

  /** The frames of the code itself, without those of the host's functions and of the runtime. */
  static List<StackTraceElement> frames(Throwable trace) {
    return Executable.frames(trace, Session.class).stream()
        .filter(frame -> !Imports.offers(frame.getMethodName()))
        .filter(frame -> !frame.getMethodName().matches("__wrap_.*|__assert_fail|__real_.*"))
        .toList();
  }

  /** Such as {@code " in find (store.c:41)"}, or "" if there is no frame. */
  static String place(List<StackTraceElement> frames) {
    return frames.stream()
        .filter(frame -> frame.getFileName() != null)
        .findFirst()
        .or(() -> frames.stream().findFirst())
        .map(frame -> " in " + name(frame))
        .orElse("");
  }

  static String stack(List<StackTraceElement> frames) {
    List<String> lines =
        new ArrayList<>(frames.stream().map(frame -> "at " + name(frame)).toList());
    int skipped = lines.size() - INNER_FRAMES - OUTER_FRAMES;
    if (skipped > 1) {
      lines.subList(INNER_FRAMES, INNER_FRAMES + skipped).clear();
      lines.add(INNER_FRAMES, "... " + skipped + " more calls ...");
    }
    return lines.stream().map(line -> Names.printable(line) + "\n").collect(Collectors.joining());
  }

  static String calls(CallLog log) {
    return list("last flash calls", log.lines());
  }

  static String output(Console console) {
    return list("last output", console.lines());
  }

  private static String list(String title, List<String> lines) {
    return lines.isEmpty()
        ? ""
        : lines.stream()
            .map(line -> "   " + Names.printable(line) + "\n")
            .collect(Collectors.joining("", title + ":\n", ""));
  }

  private static String name(StackTraceElement frame) {
    String line = frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "";
    return frame.getMethodName()
        + (frame.getFileName() == null ? "" : " (" + frame.getFileName() + line + ")");
  }
}
