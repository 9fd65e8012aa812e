package dev.norkit.ftl.model;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Visits every world that some number of cuts can lead to, those with fewer cuts first. Boots that
 * end in good order are free, so any number of them may lie between two cuts.
 */
final class Search {
  private record Path(World world, @Nullable Path before, Supplier<String> boot) {}

  private final Model model;
  private final Set<World> seen = new HashSet<>();
  private final Deque<Path> waiting = new ArrayDeque<>();
  private final Map<World, Path> afterAnotherCut = new LinkedHashMap<>();

  Search(Model model) {
    this.model = model;
  }

  int worldCount() {
    return seen.size();
  }

  /** A violation that needs the fewest cuts, if there is one within a limit. */
  Optional<Violation> run(int mostCuts) {
    visit(new Path(model.start(), null, () -> "formatted"));
    for (int cuts = 0; cuts <= mostCuts; cuts++) {
      while (!waiting.isEmpty()) {
        Violation violation = bootEveryWay(waiting.remove(), cuts, cuts < mostCuts);
        if (violation != null) {
          return Optional.of(violation);
        }
      }
      afterAnotherCut.values().forEach(this::visit);
      afterAnotherCut.clear();
    }
    return Optional.empty();
  }

  private @Nullable Violation bootEveryWay(Path from, int cuts, boolean mayCut) {
    Choices choices = new Choices();
    do {
      Boot boot =
          new Boot(
              model,
              from.world().copy(),
              choices,
              mayCut
                  ? (left, story) -> afterAnotherCut.putIfAbsent(left, new Path(left, from, story))
                  : null);
      model.run(boot);
      Path path = new Path(boot.world, from, boot.story());
      if (boot.broken != null) {
        return new Violation(boot.broken, cuts, bootsOf(path));
      }
      visit(path);
    } while (choices.advance());
    return null;
  }

  private void visit(Path path) {
    if (seen.add(path.world())) {
      waiting.add(path);
    }
  }

  private static List<String> bootsOf(Path last) {
    Deque<String> boots = new ArrayDeque<>();
    for (Path path = last; path != null; path = path.before()) {
      boots.addFirst(path.boot().get());
    }
    return List.copyOf(boots);
  }
}
