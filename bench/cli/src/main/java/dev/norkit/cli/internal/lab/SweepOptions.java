package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.cli.internal.common.Progress;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose which cuts a sweep tries. */
final class SweepOptions {
  private static final Pattern SHARD = Pattern.compile("\\s*(\\d{1,9})\\s*/\\s*(\\d{1,9})\\s*");
  private static final int MAX_THREADS = 1024;

  @Option(names = "--cuts", paramLabel = "N", description = "Sample if there are more than N cuts.")
  @Nullable Long cuts;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "Also cut each recovery, up to N times in a row (default 0, at most 8).")
  int depth;

  @Option(
      names = "--nested",
      paramLabel = "N",
      description = "Try up to N cuts in each recovery (default 16 at depth 1, 4 at 2, then 2).")
  @Nullable Long nested;

  @Option(names = "--shard", paramLabel = "I/N", description = "Try share I of N, from 1/N to N/N.")
  String shard = "1/1";

  @Option(names = "--threads", paramLabel = "N", description = "The default is one a core.")
  int threads = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);

  private record Share(int index, int count) {}

  void check() {
    share();
    require("--depth", depth, 0, PowerCuts.MAX_DEPTH);
    require("--nested", nested, 1, Long.MAX_VALUE);
    require("--cuts", cuts, 1, Long.MAX_VALUE);
    require("--threads", threads, 1, MAX_THREADS);
    if (nested != null && depth == 0) {
      throw new InputException("--nested needs --depth 1 or more");
    }
  }

  Report sweep(CutTarget target, Progress progress) {
    long budget = cuts == null ? target.usualBudget() : cuts;
    Share share = share();
    return target.sweep(
        new CutTarget.Options() {
          @Override
          public <S, V> PowerCuts<S, V> applyTo(PowerCuts<S, V> kit) {
            return kit.depth(depth, cutsPerRecovery())
                .budget(budget)
                .shard(share.index(), share.count())
                .threads(threads)
                .progress(progress::update);
          }
        });
  }

  /** How much of what could be tried a sweep did try, in two lines or one. */
  String extent(Report report) {
    if (report.endedByEndlessLoop()) {
      return "An endless loop ended the sweep early.";
    }
    String first = "Every first cut was tried.";
    if (report.firstCuts() < report.possibleFirstCuts()) {
      Share share = share();
      first =
          share.count() > 1
              ? "This was shard "
                  + share.index()
                  + " of "
                  + share.count()
                  + ": "
                  + percent(report)
                  + " of the first cuts."
              : "First cuts were sampled: "
                  + percent(report)
                  + " of them, favouring erases and the ends of each program.";
    }
    return first
        + (depth == 0
            ? "\nRecoveries were not cut; --depth does that."
            : "\nEach recovery got up to " + cutsPerRecovery() + " cuts, to depth " + depth + ".");
  }

  /** The share of first cuts that were tried, to two digits, and never rounded up. */
  static String percent(Report report) {
    BigDecimal tried = BigDecimal.valueOf(report.firstCuts()).scaleByPowerOfTen(2);
    MathContext twoDigits = new MathContext(2, RoundingMode.DOWN);
    return tried.divide(BigDecimal.valueOf(report.possibleFirstCuts()), twoDigits).toPlainString()
        + "%";
  }

  /** Every level multiplies the work, so deeper sweeps take fewer at each. */
  private long cutsPerRecovery() {
    return nested != null ? nested : depth <= 1 ? 16 : depth == 2 ? 4 : 2;
  }

  private Share share() {
    Matcher parts = SHARD.matcher(shard);
    if (parts.matches()) {
      Share share = new Share(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
      if (share.index() >= 1 && share.index() <= share.count()) {
        return share;
      }
    }
    throw new InputException(
        "--shard is I/N with I from 1 to N, such as 2/4, not " + Names.quote(shard));
  }

  static void require(String option, @Nullable Number value, long least, long most) {
    if (value != null && (value.longValue() < least || value.longValue() > most)) {
      String range = most == Long.MAX_VALUE ? least + " or more" : least + " to " + most;
      throw new InputException(option + " must be " + range + ", not " + value);
    }
  }
}
