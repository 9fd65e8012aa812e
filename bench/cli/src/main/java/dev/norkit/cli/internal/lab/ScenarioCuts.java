package dev.norkit.cli.internal.lab;

import dev.norkit.powercut.Report;
import dev.norkit.wear.CutLab;
import java.util.List;
import java.util.Optional;

/**
 * A scenario to cut.
 *
 * @param sampled whether the usual sweep is a sample, and not every cut
 */
record ScenarioCuts(CutLab lab, boolean sampled, List<String> replayWords) implements CutTarget {
  @Override
  public String describe() {
    return lab.toString();
  }

  @Override
  public long usualBudget() {
    return sampled ? lab.suggestedBudget() : Long.MAX_VALUE;
  }

  @Override
  public Report sweep(Options options) {
    return lab.sweep(options::applyTo);
  }

  @Override
  public Report replay(String token) {
    return lab.replay(token);
  }

  @Override
  public Optional<Report.Failure> firstFailure(Report report) {
    return lab.firstFailure(report);
  }

  @Override
  public List<Report.Kind> kinds(Report report) {
    return lab.kinds(report);
  }
}
