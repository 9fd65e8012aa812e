package dev.norkit.powercut;

import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.text.Names;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A broken promise. A bad layout makes millions, so it has no stack trace and no text yet. */
final class Violation extends Exception {
  private static final long serialVersionUID = 1L;
  private static final String ENDLESS = "the code does not return";

  private final transient Story story;

  /** What sets it apart from other kinds with the same headline, or empty. */
  private final String detail;

  private Violation(String headline, String detail, Story story, @Nullable Throwable cause) {
    super(headline, cause, false, false);
    this.story = story;
    this.detail = detail;
  }

  static Violation wrongState(
      String headline, String detail, Story story, Supplier<String> comparison) {
    return new Violation(headline, detail, story.then(comparison), null);
  }

  static Violation threw(String who, Story story, Throwable thrown) {
    Story told = story.then(() -> Traces.describe(thrown));
    return new Violation(who + " threw an exception", Traces.kind(thrown), told, thrown);
  }

  static Violation faulted(String who, Story story, Throwable thrown, Witness.Fault fault) {
    String headline = fault.endless() ? ENDLESS : who + " failed";
    return new Violation(headline, fault.kind(), story.then(fault::account), thrown);
  }

  static Violation endless(Story story, Supplier<String> evidence) {
    return new Violation(ENDLESS, "", story.then(evidence), null);
  }

  /** The same violation, ending with what the chip let pass, which may well be its cause. */
  Violation noting(List<Mistake> mistakes) {
    if (mistakes.isEmpty()) {
      return this;
    }
    Story longer =
        story.then(
            () -> mistakes.stream().map(m -> "mistake: " + m).collect(Collectors.joining("\n")));
    return new Violation(String.valueOf(getMessage()), detail, longer, getCause());
  }

  boolean endless() {
    return ENDLESS.equals(getMessage());
  }

  /** One line that is the same for failures that look alike. */
  String kind() {
    return getMessage() + (detail.isEmpty() ? "" : ": " + Names.printable(detail));
  }

  int cuts() {
    return story.token().path().size();
  }

  Report.Failure tell() {
    String text = "Power-cut check failed: " + getMessage() + ".\n\n  ";
    return new Report.Failure(story.token().toString(), text + String.join("\n  ", story.lines()));
  }
}
