package dev.norkit.wear.internal.cut;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.firmware.Firmware;
import dev.norkit.wear.internal.run.Mounts;
import dev.norkit.wear.internal.run.Player;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * Runs a product until each written partition has been used all over, and then through a stretch
 * with erases in each. Slow C gets less of both, by its estimated work and not by a clock.
 */
final class Ageing {
  private static final int MAX_AGEING_OPERATIONS = 1_000_000;
  private static final int MAX_STRETCH_OPERATIONS = 40_000;
  private static final int MIN_STRETCH_OPERATIONS = 3;
  private static final long MAX_STRETCH_BYTES = 32 << 20;
  private static final long SETTLING_NANOS = 600_000_000_000L;
  private static final int ERASES_WANTED = 2;
  private static final int ERASED_BYTES_WANTED = 128 << 10;

  private static final long MAX_AGEING_WORK_NANOS = 3_000_000_000L;

  /** A sweep runs its stretch several times over. */
  private static final long MAX_STRETCH_WORK_NANOS = 700_000_000L;

  /** How many stretches are tried, if each runs out of work before it meets an erase. */
  private static final int MAX_STRETCHES = 8;

  /**
   * Where a stretch lies.
   *
   * @param unreached the partitions that are written, but erase nothing within it
   */
  record Stretch(FlashChip start, long aged, long operations, List<String> unreached) {}

  private final Product product;
  private final FlashChip chip;
  private final Player player;
  private final List<PartitionSpec> written;

  private Ageing(Product product, FlashChip chip, Player player) {
    this.product = product;
    this.chip = chip;
    this.player = player;
    this.written =
        product.activities().stream()
            .map(Activity::rate)
            .filter(rate -> rate.operations() > 0)
            .map(rate -> product.partitions().get(rate.partition()))
            .distinct()
            .toList();
  }

  /** Ages a blank chip. */
  static Stretch run(Product product, FlashChip chip, boolean backToBack) {
    try (Player player = new Player(withoutReboots(product), backToBack, chip, FlashChip::flash)) {
      Ageing ageing = new Ageing(product, chip, player);
      ageing.age();
      for (int tried = 1; ; tried++) {
        ageing.settle();
        long lastWork = work() + MAX_STRETCH_WORK_NANOS;
        Stretch stretch = ageing.stretch(lastWork);
        boolean noErase = stretch.unreached().size() == ageing.written.size();
        if (!noErase || work() < lastWork || tried == MAX_STRETCHES) {
          return stretch;
        }
      }
    }
  }

  private void age() {
    FlashChip fresh = chip.fork();
    long lastWork = work() + MAX_AGEING_WORK_NANOS;
    while (player.operations() < MAX_AGEING_OPERATIONS
        && player.userBytes() < 4L * chip.part().geometry().sizeBytes()
        && work() < lastWork
        && !written.stream().allMatch(partition -> wentRound(partition, fresh))) {
      player.step();
    }
  }

  /**
   * A stretch opens with a mount. If that followed a cut erase, all of it would test a layout's
   * wary mode, and none its usual one.
   */
  private void settle() {
    player.verify();
    Mounts.mount(product, chip.flash()).maintain(SETTLING_NANOS);
    player.verify();
  }

  private Stretch stretch(long lastWork) {
    FlashChip start = chip.fork();
    long aged = player.operations();
    long lastByte = player.userBytes() + MAX_STRETCH_BYTES;
    long operations = 0;
    do {
      player.step();
      operations++;
    } while (operations < MAX_STRETCH_OPERATIONS
        && player.userBytes() < lastByte
        && work() < lastWork
        && (operations < MIN_STRETCH_OPERATIONS
            || written.stream().anyMatch(p -> erases(p, start) < erasesWanted(p))));
    List<String> unreached =
        written.stream().filter(p -> erases(p, start) == 0).map(PartitionSpec::name).toList();
    return new Stretch(start, aged, operations, unreached);
  }

  /**
   * Two small sectors would show little of a layout's collection. Parallel parts keep to two
   * blocks, on which released replay tokens depend.
   */
  private long erasesWanted(PartitionSpec partition) {
    if (chip.part().family() == FlashPart.Family.PARALLEL) {
      return ERASES_WANTED;
    }
    Geometry blocks = chip.part().geometry();
    int bytes = Math.min(partition.sizeBytes(), ERASED_BYTES_WANTED);
    return Math.max(ERASES_WANTED, bytes / blocks.blockSize(blocks.blockAt(partition.offset())));
  }

  /** Whether as much as the partition holds was programmed, or as many blocks erased. */
  private boolean wentRound(PartitionSpec partition, FlashChip fresh) {
    return sum(partition, chip::programmedBytes) >= partition.sizeBytes()
        || erases(partition, fresh) >= sum(partition, block -> 1);
  }

  private long erases(PartitionSpec partition, FlashChip since) {
    return sum(partition, block -> chip.eraseCount(block) - since.eraseCount(block));
  }

  private long sum(PartitionSpec partition, IntToLongFunction ofBlock) {
    Geometry blocks = chip.part().geometry();
    int last = blocks.blockAt(partition.end() - 1);
    long sum = 0;
    for (int block = blocks.blockAt(partition.offset()); block <= last; block++) {
      sum += ofBlock.applyAsLong(block);
    }
    return sum;
  }

  private static long work() {
    return Firmware.witness().workNanos();
  }

  /** Ageing with a mount before each small write would take minutes. The writes stay the same. */
  private static Product withoutReboots(Product product) {
    List<Activity> activities =
        product.activities().stream()
            .map(activity -> activity instanceof Activity.Reboot ? Activity.Reboot.NEVER : activity)
            .toList();
    return product.withActivities(activities).alwaysOn();
  }
}
