package dev.norkit.powercut;

import dev.norkit.chip.text.Names;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads stack traces. A recovery runs on top of the boot that was cut, so each trace ends where the
 * kit last called the code under test.
 */
final class Traces {
  private static final int MAX_CAUSES = 16;
  private static final int SHOWN_FRAMES = 8;
  private static final Pattern LIBRARY =
      Pattern.compile(
          "(java|jdk|dev\\.norkit\\.chip|dev\\.norkit\\.firmware\\.internal)\\..*"
              + "|dev\\.norkit\\.powercut\\.(WatchedFlash|Device)");

  private Traces() {}

  /** The exception, and the innermost call of its root cause that is the user's own. */
  static String describe(Throwable thrown) {
    String frame =
        ownFrames(origin(thrown).getStackTrace())
            .limit(1)
            .filter(call -> !thrown.toString().contains(call.toString()))
            .map(call -> "\n   at " + call)
            .collect(Collectors.joining());
    return "threw " + Names.printable(thrown.toString()) + frame;
  }

  /** The root cause's class and place. Its message may hold addresses, so it is left out. */
  static String kind(Throwable thrown) {
    Throwable origin = origin(thrown);
    String name = origin.getClass().getName();
    return name.substring(name.lastIndexOf('.') + 1).replace('$', '.')
        + ownFrames(origin.getStackTrace())
            .limit(1)
            .map(call -> " at " + call.getFileName() + ":" + call.getLineNumber())
            .collect(Collectors.joining());
  }

  /** The innermost calls of a thread that is stuck, each on a new line. */
  static String innermost(StackTraceElement[] trace) {
    return ownFrames(trace)
        .limit(SHOWN_FRAMES)
        .map(call -> "\n   at " + call)
        .collect(Collectors.joining());
  }

  /** Takes the frames of the kit, and of any interrupted boot, off an exception and its causes. */
  static void trim(Throwable thrown) {
    causes(thrown)
        .forEach(t -> t.setStackTrace(latest(t.getStackTrace()).toArray(StackTraceElement[]::new)));
  }

  private static Throwable origin(Throwable thrown) {
    return causes(thrown).reduce(thrown, (outer, inner) -> inner);
  }

  private static Stream<Throwable> causes(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
  }

  private static Stream<StackTraceElement> latest(StackTraceElement[] trace) {
    return Arrays.stream(trace)
        .takeWhile(call -> !call.getClassName().equals(Device.class.getName()));
  }

  private static Stream<StackTraceElement> ownFrames(StackTraceElement[] trace) {
    return latest(trace).filter(call -> !LIBRARY.matcher(call.getClassName()).matches());
  }
}
