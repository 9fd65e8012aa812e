package dev.norkit.powercut;

import dev.norkit.chip.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that has happened to one chip, newest first. Branches share their past, and nothing is put
 * into words unless a failure is told.
 */
record Story(@Nullable Story before, Supplier<String> event, Token token) {
  private static final int OPENING_EVENTS = 3;
  private static final int CLOSING_EVENTS = 10;

  Story then(Supplier<String> next) {
    return new Story(this, next, token);
  }

  /** Continues with a cut, which begins a new case. */
  Story then(Supplier<String> cut, Token next) {
    return new Story(this, cut, next);
  }

  /** The events in order, without the middle of a long stretch between cuts. */
  List<String> lines() {
    List<Story> events = new ArrayList<>();
    for (Story at = this; at != null; at = at.before) {
      events.add(at);
    }
    Collections.reverse(events);
    List<String> lines = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= events.size(); end++) {
      if (end == events.size() || !events.get(end).token.equals(events.get(start).token)) {
        tell(events.subList(start, end), lines);
        start = end;
      }
    }
    return lines;
  }

  private static void tell(List<Story> stretch, List<String> lines) {
    int skipped = stretch.size() - OPENING_EVENTS - CLOSING_EVENTS;
    for (int i = 0; i < stretch.size(); i++) {
      if (i == OPENING_EVENTS && skipped > 1) {
        lines.add("... " + skipped + " more steps ...");
        i += skipped;
      }
      stretch.get(i).event.get().lines().map(Names::printable).forEach(lines::add);
    }
  }
}
