package dev.norkit.cli.internal.lab;

import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import java.util.List;
import java.util.Optional;

/**
 * What {@code norkit powercut} sweeps: a scenario, or a test in C. Its tokens bring their stretch.
 */
interface CutTarget {
  /** Settings that suit a kit of any type. */
  interface Options {
    <S, V> PowerCuts<S, V> applyTo(PowerCuts<S, V> kit);
  }

  /** What is swept, in a few lines. */
  String describe();

  /** How many cuts to try if the user has not said. */
  long usualBudget();

  Report sweep(Options options);

  Report replay(String token);

  Optional<Report.Failure> firstFailure(Report report);

  List<Report.Kind> kinds(Report report);

  /** The words of the command line that a replay needs beside its token. */
  List<String> replayWords();
}
