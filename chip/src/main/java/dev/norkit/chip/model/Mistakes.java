package dev.norkit.chip.model;

import java.util.ArrayList;
import java.util.List;

/** The silent mistakes so far, in the order of their first occurrence. Immutable. */
record Mistakes(List<Mistake> list) {
  static final Mistakes NONE = new Mistakes(List.of());

  Mistakes plus(Mistake.Kind kind, int address) {
    List<Mistake> more = new ArrayList<>(list);
    more.replaceAll(m -> m.kind() == kind ? new Mistake(kind, m.count() + 1, m.firstAddress()) : m);
    if (more.equals(list)) {
      more.add(new Mistake(kind, 1, address));
    }
    return new Mistakes(List.copyOf(more));
  }
}
