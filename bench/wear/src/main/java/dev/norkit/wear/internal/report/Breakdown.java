package dev.norkit.wear.internal.report;

import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.Traffic;
import dev.norkit.wear.internal.text.Figures;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A total, by what it was spent on. */
record Breakdown(List<String> names, List<Double> values, String unit) {
  static final String ENERGY_CAPTION =
      "An estimate for the chip alone, at its datasheet's supply currents.";

  /** The bytes programmed for each operation. */
  static Breakdown bytes(Measurement run) {
    Traffic traffic = run.traffic();
    double operations = (double) Math.max(traffic.operations(), 1);
    return new Breakdown(
        List.of("User data", "Headers, other", "Collection", "Levelling"),
        Stream.of(
                traffic.userBytes(),
                traffic.overheadBytes(),
                traffic.collectionBytes(),
                traffic.levellingBytes())
            .map(bytes -> bytes / operations)
            .toList(),
        "B");
  }

  /** The joules of a day; empty for a part with no currents. */
  static Optional<Breakdown> energy(Measurement run) {
    List<String> names = List.of("Programming", "Erasing", "Reading", "Standby", "Asleep");
    return run.pace()
        .energy()
        .map(e -> List.of(e.programming(), e.erasing(), e.reading(), e.standby(), e.sleeping()))
        .map(joules -> new Breakdown(names, joules, "J"));
  }

  double total() {
    return values.stream().mapToDouble(Double::doubleValue).sum();
  }

  String describe(int index) {
    double value = values.get(index);
    return value == 0
        ? "none"
        : "%s %s, %s".formatted(Figures.number(value), unit, Figures.percent(value / total()));
  }
}
