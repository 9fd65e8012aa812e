package dev.norkit.wear.internal.cut;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.internal.run.Mounts;
import dev.norkit.wear.internal.run.Player;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Power;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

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
  private static final int MAX_AGEING_OPERATIONS = 1_000_000;
  private static final int MAX_AGED_WINDOW_OPERATIONS = 40_000;
  private static final int MIN_AGED_WINDOW_OPERATIONS = 3;
  private static final int MAX_AGED_WINDOW_REBOOTS = 200;
  private static final long SETTLING_NANOS = 600_000_000_000L;
  private static final int ERASES_WANTED = 2;
  private static final int ERASED_BYTES_WANTED = 128 << 10;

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
    List<PartitionSpec> written = writtenPartitions(scenario);
    try (Player simulation =
        new Player(withoutReboots(scenario), backToBack, chip, FlashChip::flash)) {
      FlashChip fresh = chip.fork();
      while (simulation.operations() < MAX_AGEING_OPERATIONS
          && simulation.userBytes() < 4L * chip.part().geometry().sizeBytes()
          && !written.stream().allMatch(partition -> wentRound(partition, fresh, chip))) {
        simulation.step();
      }
      settle(simulation, scenario);
      FlashChip start = chip.fork();
      long aged = simulation.operations();
      long lastByte = simulation.userBytes() + MAX_PAYLOAD_BYTES / 8;
      long operations = 0;
      do {
        simulation.step();
        operations++;
      } while (operations < MAX_AGED_WINDOW_OPERATIONS
          && simulation.userBytes() < lastByte
          && (operations < MIN_AGED_WINDOW_OPERATIONS
              || written.stream().anyMatch(p -> erases(p, start, chip) < erasesWanted(p, chip))));
      List<String> unreached =
          written.stream()
              .filter(p -> erases(p, start, chip) == 0)
              .map(PartitionSpec::name)
              .toList();
      List<Change> all = changes(scenario, aged, operations);
      List<Change> kept = withFewReboots(all);
      return new CutWindow(start, aged, operations, kept, all.size() - kept.size(), unreached);
    }
  }

  /**
   * Two small sectors would show little of a layout's collection. Parallel parts keep to two
   * blocks, on which released replay tokens depend.
   */
  private static long erasesWanted(PartitionSpec partition, FlashChip chip) {
    if (chip.part().family() == FlashPart.Family.PARALLEL) {
      return ERASES_WANTED;
    }
    Geometry blocks = chip.part().geometry();
    int bytes = Math.min(partition.sizeBytes(), ERASED_BYTES_WANTED);
    return Math.max(ERASES_WANTED, bytes / blocks.blockSize(blocks.blockAt(partition.offset())));
  }

  /**
   * A window opens with a mount. If that followed a cut erase, all of it would test a layout's wary
   * mode, and none its usual one.
   */
  private static void settle(Player simulation, Product scenario) {
    simulation.verify();
    Mounts.mount(scenario, simulation.chip().flash()).maintain(SETTLING_NANOS);
    simulation.verify();
  }

  /** Ageing with a mount before each small write would take minutes. The writes stay the same. */
  private static Product withoutReboots(Product scenario) {
    List<Activity> activities =
        scenario.activities().stream()
            .map(activity -> activity instanceof Activity.Reboot ? Activity.Reboot.NEVER : activity)
            .toList();
    return scenario.withActivities(activities).alwaysOn();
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

  private static List<PartitionSpec> writtenPartitions(Product scenario) {
    return scenario.activities().stream()
        .map(Activity::rate)
        .filter(rate -> rate.operations() > 0)
        .map(rate -> scenario.partitions().get(rate.partition()))
        .distinct()
        .toList();
  }

  /** Whether as much as the partition holds was programmed, or as many blocks erased. */
  private static boolean wentRound(PartitionSpec partition, FlashChip fresh, FlashChip now) {
    return sum(partition, now, now::programmedBytes) >= partition.sizeBytes()
        || erases(partition, fresh, now) >= sum(partition, now, block -> 1);
  }

  private static long erases(PartitionSpec partition, FlashChip then, FlashChip now) {
    return sum(partition, now, block -> now.eraseCount(block) - then.eraseCount(block));
  }

  private static long sum(PartitionSpec partition, FlashChip chip, IntToLongFunction ofBlock) {
    Geometry blocks = chip.part().geometry();
    int last = blocks.blockAt(partition.end() - 1);
    long sum = 0;
    for (int block = blocks.blockAt(partition.offset()); block <= last; block++) {
      sum += ofBlock.applyAsLong(block);
    }
    return sum;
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
