package dev.norkit.powercut;

import dev.norkit.chip.text.Names;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A broken promise. A bad layout makes millions, so it has no stack trace and no text yet. */
final class Violation extends Exception {
  private static final long serialVersionUID = 1L;
  private static final int MAX_CAUSES = 16;
  private static final Pattern LIBRARY =
      Pattern.compile(
          "(java|jdk|dev\\.norkit\\.chip)\\..*|dev\\.norkit\\.powercut\\.(WatchedFlash|Device)");

  private final transient Story story;
  private final boolean endless;

  private Violation(String headline, Story story, @Nullable Throwable cause, boolean endless) {
    super(headline, cause, false, false);
    this.story = story;
    this.endless = endless;
  }

  static Violation wrongState(String headline, Story story, Supplier<String> comparison) {
    return new Violation(headline, story.then(comparison), null, false);
  }

  static Violation threw(String who, Story story, Throwable thrown) {
    return new Violation(
        who + " threw an exception", story.then(() -> describe(thrown)), thrown, false);
  }

  static Violation endless(Story story, String evidence) {
    return new Violation("the code does not return", story.then(() -> evidence), null, true);
  }

  boolean endless() {
    return endless;
  }

  int cuts() {
    return story.token().path().size();
  }

  Report.Failure tell() {
    String text = "Power-cut check failed: " + getMessage() + ".\n\n  ";
    return new Report.Failure(story.token().toString(), text + String.join("\n  ", story.lines()));
  }

  /**
   * The exception, and the innermost call of its root cause that is neither the JDK's nor the
   * chip's nor ours.
   */
  private static String describe(Throwable thrown) {
    Throwable origin =
        Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
            .limit(MAX_CAUSES)
            .reduce(thrown, (outer, inner) -> inner);
    String frame =
        Arrays.stream(origin.getStackTrace())
            .filter(call -> !LIBRARY.matcher(call.getClassName()).matches())
            .findFirst()
            .filter(call -> !thrown.toString().contains(call.toString()))
            .map(call -> "\n   at " + call)
            .orElse("");
    return "threw " + Names.printable(thrown.toString()) + frame;
  }
}
