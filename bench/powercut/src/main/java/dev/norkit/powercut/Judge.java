package dev.norkit.powercut;

/** Holds observed states to what was promised, and turns what the code threw into violations. */
final class Judge<V> {
  private final Tolerance<V> tolerance;
  private final Witness witness;

  Judge(Settings<?, V> settings) {
    this.tolerance = settings.tolerance;
    this.witness = settings.witness;
  }

  /** Passes a state that is old, new or tolerated. */
  void check(V old, V next, V found, String otherwise, Story story) throws Violation {
    if (!States.same(old, found)
        && !States.same(next, found)
        && !tolerance.allows(old, next, found)) {
      String printed = witness.printed();
      throw Violation.wrongState(
          otherwise,
          States.symptom(old, next, found),
          story,
          () -> States.compare(old, next, found) + "\n" + printed);
    }
  }

  Violation explain(String who, Throwable thrown, Story story) {
    return witness
        .explain(thrown)
        .map(fault -> Violation.faulted(who, story, thrown, fault))
        .orElseGet(() -> Violation.threw(who, story, thrown));
  }
}
