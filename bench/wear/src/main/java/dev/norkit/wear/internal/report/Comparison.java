package dev.norkit.wear.internal.report;

import dev.norkit.chip.text.Names;
import dev.norkit.wear.Result;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Several runs side by side, each under a label that tells it from the others. */
public final class Comparison {
  /** Explains the short titles of {@link #table}. */
  public static final String LEGEND =
      "Bytes programmed and erased are for each byte written; latency is the worst.";

  /** Lives that are closer than this are within what a projection can tell apart. */
  private static final double TIE = 1.03;

  /** A run: it has a result, or else a failure. */
  public record Entry(
      String label, Product scenario, Optional<Measurement> result, String failure) {
    public Optional<Result.Life> life() {
      return result.flatMap(Measurement::summary);
    }

    public double years() {
      return life().map(Result.Life::years).orElse(0.0);
    }
  }

  private final List<Entry> entries;

  public Comparison(List<Entry> runs) {
    List<Function<Entry, String>> traits =
        List.of(Entry::label, Comparison::layouts, Comparison::changes);
    boolean namesSuffice = distinct(runs, Entry::label) == runs.size();
    List<Function<Entry, String>> telling =
        traits.stream().filter(trait -> !namesSuffice && distinct(runs, trait) > 1).toList();
    List<String> labels = runs.stream().map(run -> label(run, telling)).toList();
    entries =
        IntStream.range(0, runs.size())
            .mapToObj(
                i -> {
                  Entry run = runs.get(i);
                  boolean unique = Collections.frequency(labels, labels.get(i)) == 1;
                  String label = labels.get(i) + (unique ? "" : " #" + (i + 1));
                  return new Entry(label, run.scenario(), run.result(), run.failure());
                })
            .toList();
  }

  /** Such as {@code meter on store, data.size=64K}, with only the traits that tell runs apart. */
  private static String label(Entry run, List<Function<Entry, String>> traits) {
    List<String> words = traits.stream().map(trait -> trait.apply(run)).toList();
    if (words.size() > 1 && words.get(0).equals(run.label())) {
      return run.label() + " on " + String.join(", ", words.subList(1, words.size()));
    }
    return words.isEmpty() ? run.label() : String.join(", ", words);
  }

  private static String changes(Entry run) {
    return String.join(" ", run.scenario().source().changes());
  }

  private static long distinct(List<Entry> runs, Function<Entry, String> key) {
    return runs.stream().map(key).distinct().count();
  }

  private static String layouts(Entry run) {
    return run.scenario().partitions().stream()
        .filter(PartitionSpec::holdsData)
        .map(PartitionSpec::layoutName)
        .collect(Collectors.joining(" + "));
  }

  public List<Entry> entries() {
    return entries;
  }

  /** The answer, as a sentence without its full stop. */
  public String verdict() {
    List<Entry> ranked =
        entries.stream()
            .filter(entry -> entry.life().isPresent())
            .sorted(Comparator.comparingDouble(Entry::years).reversed())
            .toList();
    if (ranked.isEmpty()) {
      return "No run got far enough to give a life";
    }
    Entry best = ranked.get(0);
    String name = Names.quote(best.label());
    String life = new Summary(best.result().orElseThrow()).life();
    if (ranked.size() == 1) {
      return "Only %s gave a life: %s".formatted(name, life);
    }
    String next = Names.quote(ranked.get(1).label());
    double factor = best.years() / ranked.get(1).years();
    boolean allKnown = entries.stream().allMatch(e -> e.result().isEmpty() || e.life().isPresent());
    String scope = allKnown ? "" : "Of those that erased a block, ";
    Span first = best.result().orElseThrow().life();
    Span second = ranked.get(1).result().orElseThrow().life();
    if (factor >= TIE && first.low() < second.high()) {
      return "%s%s probably lasts longest: %s, but its range overlaps that of %s"
          .formatted(scope, name, life, next);
    }
    return factor < TIE
        ? "%s%s and %s last longest, about equally: %s".formatted(scope, name, next, life)
        : "%s%s lasts longest: %s, %s times as long as %s"
            .formatted(scope, name, life, Figures.number(factor), next);
  }

  /** A header, and a row for each run. */
  public List<List<String>> table() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Run", "Life", "Operations", "Progr.", "Erased", "Latency", "Mount", "J/day"));
    for (Entry entry : entries) {
      rows.add(entry.result().map(r -> row(entry, r)).orElse(List.of(entry.label(), "failed")));
    }
    return rows;
  }

  private static List<String> row(Entry entry, Measurement result) {
    Summary summary = new Summary(result);
    long mountNanos = result.partitions().stream().mapToLong(p -> p.tally().mountNanos()).sum();
    return List.of(
        entry.label(),
        summary.life(),
        entry.life().map(life -> Figures.count(life.operations())).orElse(""),
        summary.amplification(),
        Figures.ratio(result.traffic().erasedBytes(), result.traffic().userBytes()),
        Figures.nanos((double) result.latencies().summary().maxNanos()),
        Figures.nanos((double) mountNanos),
        result.pace().energy().map(energy -> Figures.number(energy.total())).orElse(""));
  }
}
