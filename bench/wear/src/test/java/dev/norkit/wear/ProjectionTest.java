package dev.norkit.wear;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.wear.internal.life.Outlook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Projects random products with little work, and then really runs them to their end. */
class ProjectionTest {
  @TempDir Path directory;

  /** Runs in which a layout failed. They are gathered, so that one does not hide the rest. */
  private final List<String> failures = new ArrayList<>();

  /** A projection, and the life that was then measured. */
  private record Case(String toml, Result projected, double truth) {
    Result.Life life() {
      return projected.life().orElseThrow();
    }

    boolean isSettled() {
      return projected.life().filter(Result.Life::settled).isPresent();
    }

    boolean isMeasured() {
      return projected.life().filter(Result.Life::measured).isPresent();
    }

    double error() {
      return Math.abs(life().years() / truth - 1);
    }

    /** The gate was given just more than the truth, and so must fail. */
    boolean isRight() {
      boolean inRange = projected.lowYears() <= truth && truth <= projected.highYears();
      boolean gateFails =
          projected.findings().stream().anyMatch(line -> line.contains(" required"));
      return inRange && gateFails && (!isSettled() || error() <= 0.10);
    }

    @Override
    public String toString() {
      return "%n%s lasts %s years, but was projected as %s"
          .formatted(toml, truth, projected.figures().get("life"));
    }
  }

  @Test
  void theRangeHoldsTheLifeAndTheGateNeverPassesADesignThatFails() throws IOException {
    List<Case> cases = cases(1, 32, 300);
    assertAllRight(cases);
    List<Case> projected = cases.stream().filter(one -> !one.isMeasured()).toList();
    assertThat(projected).filteredOn(Case::isSettled).isNotEmpty();
    assertThat(projected)
        .extracting(one -> one.projected().measurement().limiting().outlook().method())
        .contains(Outlook.Method.TREND, Outlook.Method.TIME_LAPSE);
  }

  /** Prints the spread that the performance page gives. */
  @Test
  @Tag("campaign")
  void hundredsOfProductsAreProjectedRightly() throws IOException {
    List<Case> cases =
        cases(Long.getLong("first", 1000), Integer.getInteger("products", 200), 1000);
    List<Case> projected = cases.stream().filter(one -> !one.isMeasured()).toList();
    System.out.printf(
        "%d products, %d ended full, %d run to their end, %d wrong%n",
        cases.size(),
        cases.stream()
            .filter(one -> one.projected().measurement().limiting().outlook().endsFull())
            .count(),
        cases.size() - projected.size(),
        cases.stream().filter(one -> !one.isRight()).count());
    for (boolean settled : List.of(true, false)) {
      List<Case> some = projected.stream().filter(one -> one.isSettled() == settled).toList();
      System.out.printf("%s: %d%n", settled ? "settled" : "not settled", some.size());
      printSpread(
          "error of the figure",
          some.stream().filter(one -> one.projected().life().isPresent()).mapToDouble(Case::error));
      printSpread(
          "low end under the truth",
          some.stream().mapToDouble(one -> 1 - one.projected().lowYears() / one.truth()));
    }
    assertAllRight(cases);
  }

  private void assertAllRight(List<Case> cases) {
    Stream<String> wrong = cases.stream().filter(one -> !one.isRight()).map(Case::toString);
    assertThat(Stream.concat(failures.stream(), wrong)).isEmpty();
  }

  private static void printSpread(String name, DoubleStream fractions) {
    double[] sorted = fractions.map(fraction -> 100 * fraction).sorted().toArray();
    if (sorted.length > 0) {
      System.out.printf(
          "  %s: median %.1f%%, 95th percentile %.1f%%, worst %.1f%%%n",
          name,
          sorted[sorted.length / 2],
          sorted[sorted.length * 95 / 100],
          sorted[sorted.length - 1]);
    }
  }

  private List<Case> cases(long firstSeed, int count, int maxEndurance) throws IOException {
    Path part =
        Files.writeString(
            directory.resolve("small.toml"),
            "like = 'M29W800AB'\nblocks = '128 x 4K'\nerase_time = '45ms'\n");
    List<Case> cases = new ArrayList<>();
    for (long seed = firstSeed; cases.size() < count; seed++) {
      String toml = RandomProduct.toml(seed, part.toString(), maxEndurance);
      Scenario scenario = Scenario.parse("seed " + seed, toml);
      // A product that is full from the start has no life to project.
      Optional<Result> real =
          run(new Lab().toWearOut(), scenario).filter(life -> life.highYears() > 0);
      if (real.isPresent()) {
        double truth = real.get().life().orElseThrow().years();
        double effort = maxEndurance * 5e-6 * (1 << (int) (seed % 4));
        Lab lab = new Lab().effort(effort).requireYears(truth * 1.000001);
        run(lab, scenario).ifPresent(projected -> cases.add(new Case(toml, projected, truth)));
      }
    }
    return cases;
  }

  private Optional<Result> run(Lab lab, Scenario scenario) {
    try {
      return Optional.of(lab.run(scenario));
    } catch (RunException e) {
      if (!e.getMessage().contains(" is full")) {
        failures.add(scenario.name() + ": " + e.getMessage());
      }
      return e.result();
    }
  }
}
