package dev.norkit.wear.internal.size;

import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.text.Figures;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A finished search, in words and in figures.
 *
 * @param partition as the scenario has it
 * @param obstacle why the size that was found does not fit among the other partitions, if so
 */
public record SizeReport(
    PartitionSpec partition, double years, SizeSearch search, Optional<String> obstacle) {

  public boolean fits() {
    return search.smallest().isPresent() && obstacle.isEmpty();
  }

  public String text() {
    StringBuilder text = new StringBuilder(Names.printable(verdict())).append('\n');
    if (obstacle.isPresent()) {
      text.append("The other partitions leave no room for that: ");
      text.append(Names.printable(obstacle.get())).append(".\n");
    }
    if (search.stopped()) {
      text.append("The search was stopped, so a smaller size may do.\n");
    }
    text.append("\n     Size  Life\n");
    for (Attempt attempt : search.attempts()) {
      text.append("%9s  %s\n".formatted(Sizes.format(attempt.sizeBytes()), life(attempt)));
    }
    return text
        + "\nA size counts as enough when the low end of its range is. Each was run alone on the chip.\n";
  }

  private String verdict() {
    String name = Names.quote(partition.name());
    String goal = Figures.number(years) + (years == 1 ? " year" : " years");
    Optional<Attempt> smallest = search.smallest();
    if (smallest.isPresent()) {
      return "Partition %s needs %s to last %s; it has %s now."
          .formatted(
              name,
              Sizes.format(smallest.get().sizeBytes()),
              goal,
              Sizes.format(partition.sizeBytes()));
    }
    Optional<Attempt> best =
        search.attempts().stream()
            .max(Comparator.comparingDouble(Attempt::likely).thenComparingInt(Attempt::sizeBytes));
    if (best.isEmpty() || search.stopped()) {
      return "No size was found for partition " + name + ".";
    } else if (!best.get().failure().isEmpty()) {
      return "Partition %s fails at every size that was tried: %s."
          .formatted(name, best.get().failure());
    } else if (search.attempts().stream().anyMatch(attempt -> attempt.life().high() >= seconds())) {
      return "No size that was tried is certain to make partition %s last %s."
          .formatted(name, goal);
    }
    return "The chip has no room for partition %s to last %s%s."
        .formatted(
            name,
            goal,
            partition.levelsWear() || best.get().endsFull()
                ? ""
                : ": " + Names.quote(partition.layoutName()) + " does not spread its wear");
  }

  private double seconds() {
    return years * Figures.SECONDS_PER_YEAR;
  }

  private String life(Attempt attempt) {
    Span life = attempt.life();
    if (!attempt.failure().isEmpty()) {
      return "the run fails";
    }
    return Figures.range(life.low(), life.high())
        + (attempt.endsFull() ? ", then full" : "")
        + (life.low() >= seconds() ? "  (enough)" : "");
  }

  public Map<String, @Nullable Object> figures() {
    Map<String, @Nullable Object> figures = new LinkedHashMap<>();
    figures.put("partition", partition.name());
    figures.putAll(figures(search.smallest()));
    figures.put("fits", fits());
    figures.put("interrupted", search.stopped());
    List<Attempt> attempts = search.attempts();
    figures.put("tried", attempts.stream().map(Optional::of).map(SizeReport::figures).toList());
    return figures;
  }

  private static Map<String, @Nullable Object> figures(Optional<Attempt> attempt) {
    Optional<Span> life = attempt.filter(run -> run.failure().isEmpty()).map(Attempt::life);
    Map<String, @Nullable Object> figures = new LinkedHashMap<>();
    figures.put("sizeBytes", attempt.map(Attempt::sizeBytes).orElse(null));
    figures.put("years", inYears(life.map(Span::estimate)));
    figures.put("lowYears", inYears(life.map(Span::low)));
    figures.put("highYears", inYears(life.map(Span::high)));
    return figures;
  }

  private static @Nullable Double inYears(Optional<Double> seconds) {
    return seconds
        .filter(Double::isFinite)
        .map(known -> known / Figures.SECONDS_PER_YEAR)
        .orElse(null);
  }
}
