package dev.norkit.ftl.model;

import static dev.norkit.ftl.model.World.BLANK;
import static dev.norkit.ftl.model.World.MARK;
import static dev.norkit.ftl.model.World.UNSTABLE;

import dev.norkit.ftl.model.Violation.Guarantee;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One boot: the fault model, and the judge of what the mount shows.
 *
 * <p>A boot always runs to its end, and hands the search each world that a cut would have left on
 * the way. A cut between two programs needs no world of its own, as an unstable unit may read the
 * same at every boot.
 */
final class Boot {
  private static final int UNREAD = -1;

  final World world;

  @Nullable Guarantee broken;

  private final Model model;
  private final Choices choices;
  private final @Nullable BiConsumer<World, Supplier<String>> cuts;
  private final List<Supplier<String>> story = new ArrayList<>();
  private final int[] reading;

  /** With no receiver of cuts, the power stays on. */
  Boot(
      Model model,
      World world,
      Choices choices,
      @Nullable BiConsumer<World, Supplier<String>> cuts) {
    this.model = model;
    this.world = world;
    this.choices = choices;
    this.cuts = cuts;
    this.reading = new int[world.units.length];
    Arrays.fill(reading, UNREAD);
  }

  <T> T choose(List<T> options) {
    return options.get(choices.choose(options.size()));
  }

  int read(int unit) {
    int held = world.units[unit];
    if (held < UNSTABLE) {
      return held;
    }
    if (reading[unit] == UNREAD) {
      boolean blank = choices.choose(2) == 0;
      reading[unit] = blank ? BLANK : held - UNSTABLE;
      story.add(() -> model.nameOf(unit) + (blank ? " reads blank" : " reads whole"));
    }
    return reading[unit];
  }

  boolean isSet(int unit) {
    return read(unit) != BLANK;
  }

  /** A finished mark is solid, unless the unit was unstable and did not read blank. */
  void mark(int unit) {
    if (world.units[unit] != MARK) {
      write(unit, MARK, !isSet(unit));
    }
  }

  /** Other data is solid only in firmly erased cells that nothing has touched. */
  void program(int unit, int value, boolean firmlyErased) {
    write(unit, value, firmlyErased && world.units[unit] == BLANK);
  }

  private void write(int unit, int value, boolean solid) {
    mayCut(units -> units[unit] = (short) (value + UNSTABLE), () -> model.nameOf(unit));
    world.units[unit] = (short) (solid ? value : value + UNSTABLE);
    reading[unit] = value;
  }

  void mayCut(Consumer<short[]> damage, Supplier<String> where) {
    if (cuts != null && broken == null) {
      World left = world.copy();
      damage.accept(left.units);
      Supplier<String> before = story();
      cuts.accept(left, () -> before.get() + "; CUT in " + where.get());
    }
  }

  /** The mount returns, and the volume holds these contents. */
  void show(int contents) {
    tell("mounted");
    int arrived = contents & world.inFlight;
    if ((contents & world.returned) != world.returned) {
      broken = Guarantee.DURABLE;
    } else if (arrived != 0 && arrived != world.inFlight) {
      broken = Guarantee.ATOMIC;
    } else if (contents != (world.promised | arrived)) {
      broken = Guarantee.SETTLED;
    }
    world.promised = contents;
    world.inFlight = 0;
  }

  /** The mount reports damage, though there have been only cuts. */
  void refuse(String reason) {
    tell(reason);
    broken = Guarantee.DURABLE;
  }

  void change(int bits, Runnable writes) {
    tell("change");
    world.changes++;
    world.inFlight = bits;
    writes.run();
    world.inFlight = 0;
    world.promised |= bits;
    world.returned |= bits;
  }

  void tell(String event) {
    story.add(() -> event);
  }

  /** What has happened so far. It is put into words only if it leads to a violation. */
  Supplier<String> story() {
    List<Supplier<String>> events = story;
    int count = events.size();
    return () -> events.stream().limit(count).map(Supplier::get).collect(Collectors.joining("; "));
  }
}
