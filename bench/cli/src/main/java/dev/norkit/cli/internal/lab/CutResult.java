package dev.norkit.cli.internal.lab;

import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.text.Names;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.powercut.Report;
import dev.norkit.powercut.Report.Failure;
import dev.norkit.powercut.Report.Kind;
import dev.norkit.powercut.Report.Place;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A finished sweep or replay, as text and as JSON.
 *
 * @param extent how much was tried, in words; null for a replay
 */
record CutResult(CutTarget target, Report report, @Nullable String extent, double seconds) {
  static final String FAILS_UNCUT = "The code fails with no cut at all, so none was tried.";

  void print(PrintStream out) {
    out.println(target.describe());
    if (extent == null) {
      out.println(
          report.failures() == 0 ? "The replayed case passes." : "The replayed case fails.");
    } else if (report.failedUncut()) {
      out.println(FAILS_UNCUT);
    } else {
      out.println(report);
      out.printf(Locale.ROOT, "%s%nIt took %.1f s.%n", extent, seconds);
      printKinds(out);
    }
    notes().forEach(note -> out.println("Note: " + note));
    target
        .firstFailure(report)
        .ifPresent(
            failure -> out.printf("%n%s%n%nReplay: %s%n", failure.story(), replayCommand(failure)));
  }

  private void printKinds(PrintStream out) {
    List<Kind> kinds = target.kinds(report);
    if (!kinds.isEmpty()) {
      out.printf("%nFailures by kind, each with its replay token:%n");
    }
    for (Kind kind : kinds) {
      out.printf(
          Locale.ROOT,
          "%,9d  %s%n%9s  %s%n",
          kind.count(),
          kind.name(),
          "",
          kind.example().replay());
    }
  }

  /** What is no failure, but should be known. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (report.refusedOperations() > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "%,d of the steps returned NK_FULL, and changed nothing.",
              report.refusedOperations()));
    }
    if (!report.failedUncut() && !report.stateChanged()) {
      notes.add(
          "no step changed what is observed, so a pass shows little. Does nk_observe return its length?");
    }
    report
        .mistakes()
        .forEach(mistake -> notes.add("the chip let a mistake pass: " + mistake + "."));
    return notes;
  }

  String replayCommand(Failure failure) {
    List<String> words = new ArrayList<>(List.of("norkit", "powercut"));
    words.addAll(target.replayWords());
    words.addAll(List.of("--replay", failure.replay()));
    return Names.printable(Shell.command(words));
  }

  Map<String, @Nullable Object> json() {
    Object first =
        target.firstFailure(report).map(f -> failure(f.replay(), f.story())).orElse(null);
    List<?> kinds =
        target.kinds(report).stream()
            .map(k -> kind(k.name(), k.count(), k.example().replay(), k.example().story()))
            .toList();
    Map<String, @Nullable Object> result =
        summary(report.cuts(), report.failures(), seconds, first, kinds);
    result.put("mistakes", report.mistakes().stream().map(CutResult::mistake).toList());
    result.put(
        "coverage",
        Json.object(
            "firstCuts", report.firstCuts(),
            "possibleFirstCuts", report.possibleFirstCuts(),
            "nested", report.cuts(Place.RECOVERY),
            "program", report.cuts(Place.PROGRAM),
            "eraseZeroing", report.cuts(Place.ERASE_ZEROING),
            "eraseErasing", report.cuts(Place.ERASE_ERASING),
            "eraseVerifying", report.cuts(Place.ERASE_VERIFYING),
            "betweenOperations", report.cuts(Place.BETWEEN_OPERATIONS),
            "suspendedErase", report.cuts(Place.SUSPENDED_ERASE)));
    return result;
  }

  /** For a scenario that failed before there was anything to sweep, or to replay. */
  static Map<String, @Nullable Object> uncutJson(String message, double seconds) {
    List<?> kinds = List.of(kind("the scenario fails with no cut", 1, null, message));
    return summary(0, 1, seconds, failure(null, message), kinds);
  }

  private static Map<String, @Nullable Object> summary(
      long cuts, long failures, double seconds, @Nullable Object first, List<?> kinds) {
    return Json.object(
        "cuts",
        cuts,
        "failures",
        failures,
        "hostSeconds",
        seconds,
        "firstFailure",
        first,
        "kinds",
        kinds);
  }

  private static Object failure(@Nullable String replay, String story) {
    return Json.object("replay", replay, "description", story);
  }

  private static Object kind(String name, long count, @Nullable String replay, String story) {
    return Json.object("kind", name, "count", count, "replay", replay, "description", story);
  }

  private static Object mistake(Mistake mistake) {
    return Json.object(
        "kind", mistake.kind().name().toLowerCase(Locale.ROOT).replace('_', '-'),
        "count", mistake.count(),
        "firstAddress", mistake.firstAddress() < 0 ? null : mistake.firstAddress(),
        "description", mistake.kind().description());
  }
}
