package dev.norkit.wear.internal.cut;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.internal.run.Player;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Power;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Workload;
import java.util.ArrayList;
import java.util.List;

/**
 * The stretch of a scenario's life that a power-cut sweep covers.
 *
 * @param chip the chip as the stretch begins
 * @param aged how many operations came before it
 * @param operations how many it holds
 * @param changes those operations and the reboots among them
 * @param rebootsLeftOut how many more reboots the scenario has there
 * @param unreached the partitions that are written, but erase nothing within it
 */
public record CutWindow(
    FlashChip chip,
    long aged,
    long operations,
    List<Change> changes,
    int rebootsLeftOut,
    List<String> unreached) {
  /** Every change of a window is kept in memory. */
  public static final int MAX_OPERATIONS = 200_000;

  private static final long MAX_PAYLOAD_BYTES = 256 << 20;
  private static final int MAX_AGED_WINDOW_REBOOTS = 200;

  /** The first operations after set-up. */
  public static CutWindow first(
      Product scenario, FlashChip blank, boolean backToBack, long operations) {
    List<Change> changes = changes(scenario, 0, operations);
    try (Player simulation = new Player(scenario, backToBack, blank, FlashChip::flash)) {
      simulation.verify();
      FlashChip start = blank.fork();
      // A workload that does not fit is a finding of its own, and no fault of a cut.
      while (simulation.operations() < operations) {
        simulation.step();
      }
      return new CutWindow(start, 0, operations, changes, 0, List.of());
    }
  }

  /** A stretch with erases in every written partition, after each has been used all over. */
  public static CutWindow aged(Product scenario, FlashChip chip, boolean backToBack) {
    Ageing.Stretch stretch = Ageing.run(scenario, chip, backToBack);
    List<Change> all = changes(scenario, stretch.aged(), stretch.operations());
    List<Change> kept = withFewReboots(all);
    return new CutWindow(
        stretch.start(),
        stretch.aged(),
        stretch.operations(),
        kept,
        all.size() - kept.size(),
        stretch.unreached());
  }

  private static List<Change> withFewReboots(List<Change> changes) {
    List<Change> kept = new ArrayList<>();
    int reboots = 0;
    for (Change change : changes) {
      if (!change.isReboot() || ++reboots <= MAX_AGED_WINDOW_REBOOTS) {
        kept.add(change);
      }
    }
    return kept;
  }

  private static List<Change> changes(Product scenario, long skipped, long operations) {
    List<Change> changes = new ArrayList<>();
    long bytes = 0;
    try (Workload workload = new Workload(scenario)) {
      for (long done = 0; done < skipped + operations; ) {
        Change change = workload.next();
        if (done >= skipped) {
          bytes += change.data.length;
          if (bytes > MAX_PAYLOAD_BYTES && done > skipped) {
            throw new InputException(
                "%d operations write more than a sweep can hold, which is 256 MiB; %d would fit"
                    .formatted(operations, done - skipped));
          }
          changes.addAll(withWake(change.copy(), scenario));
        }
        done += change.endsOperation() ? 1 : 0;
      }
    }
    return changes;
  }

  /** A product that is off between operations spends a gap as a reboot, with its waits around. */
  private static List<Change> withWake(Change change, Product scenario) {
    Power power = scenario.power();
    if (power.between() != Power.Between.OFF || change.gapNanos == 0) {
      return List.of(change);
    }
    Change reboot = new Change(scenario.files());
    reboot.gapNanos = power.afterNanos();
    change.gapNanos = power.beforeNanos();
    return List.of(reboot, change);
  }
}
