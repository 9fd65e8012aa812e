package dev.norkit.wear;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Writes the scenario of a random product: one to three small partitions of any layout, with
 * periods from a second to a month, logs that grow or rotate, and a low endurance.
 */
final class RandomProduct {
  private static final int BLOCK_BYTES = 4096;
  private static final double MONTH_SECONDS = 30 * 86_400;
  private static final List<String> LAYOUTS =
      List.of("fs", "fs", "fs", "store", "store", "in-place", "two-copy");

  private final Random random;
  private final int endurance;
  private final boolean parallel;
  private final StringBuilder toml = new StringBuilder();
  private double shortestPeriod = MONTH_SECONDS;

  private RandomProduct(long seed, int maxEndurance) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.parallel = chance(0.8);
    this.endurance = (int) between(maxEndurance / 10.0, maxEndurance);
  }

  /** {@code parallelPart} has blocks of 4 KiB, as the other parts do. */
  static String toml(long seed, String parallelPart, int maxEndurance) {
    RandomProduct product = new RandomProduct(seed, maxEndurance);
    String part = product.parallel ? parallelPart : product.chance(0.7) ? "W25Q32JV" : "nRF52840";
    product.add("part = '%s'\nendurance = %d\nseed = %d", part, product.endurance, seed);
    int partitions = 1 + product.random.nextInt(3);
    for (int i = 0; i < partitions; i++) {
      product.addPartition("p" + i);
    }
    product.addPower();
    return product.toml.toString();
  }

  private void addPartition(String name) {
    String layout = LAYOUTS.get(random.nextInt(LAYOUTS.size()));
    boolean fixed = layout.contains("-");
    int size = BLOCK_BYTES * (int) between(fixed ? 12 : 6, 25);
    int room = size / (fixed ? 8 : 2);
    add("[[partition]]\nname = '%s'\nsize = %d\nlayout = '%s'", name, size, layout);
    if (!fixed && chance(0.25) && parallel) {
      add("format = 1");
    }
    if (chance(0.5)) {
      add(
          "[[file]]\npartition = '%s'\npath = 'static'\nsize = %d",
          name, random.nextInt(room * 2 / 3));
    }
    int bytes = (int) between(16, 1000);
    double period = between(1, MONTH_SECONDS);
    addSteadyWriter(name, "main", bytes, period, room / 2);
    if (chance(0.3)) {
      addSteadyWriter(
          name, "other", (int) between(16, 500), between(period, MONTH_SECONDS), room / 4);
    }
    if (chance(0.3)) {
      addActivity(
          name,
          "replace",
          "image",
          (int) between(room / 16.0, room / 3.0),
          between(period, MONTH_SECONDS),
          "");
    }
    // A log's pace is chosen to make it matter: it takes about as long to grow as the wear does.
    double life = period * endurance * (fixed ? 1 : size / (1.5 * bytes + 20));
    int record = (int) between(8, 200);
    double logPeriod = life * between(0.02, 10) * record / room;
    if (chance(0.4)) {
      addActivity(name, "append", "log", record, logPeriod, "");
    } else if (chance(0.4)) {
      addActivity(name, "append", "log", record, logPeriod, limits(record, room));
    }
  }

  private void addSteadyWriter(String partition, String path, int bytes, double period, int room) {
    int fitting = Math.max(room / (bytes + 40), 1);
    switch (random.nextInt(4)) {
      case 0 -> addActivity(partition, "rewrite", path, bytes, period, "");
      case 1 ->
          addActivity(
              partition,
              "rewrite",
              path,
              bytes,
              period,
              "count = %d\nskew = %d"
                  .formatted(1 + random.nextInt(Math.min(fitting, 40)), random.nextInt(2)));
      case 2 ->
          addActivity(
              partition,
              "overwrite",
              path,
              bytes,
              period,
              "file_size = " + bytes * (1 + random.nextInt(fitting)));
      default -> addActivity(partition, "append", path, bytes, period, limits(bytes, room));
    }
  }

  private String limits(int record, int room) {
    int keep = 1 + random.nextInt(4);
    int total = (int) between(room / 8.0, room);
    return chance(0.3)
        ? "ring = " + Math.max(Math.min(total, BLOCK_BYTES), record)
        : "rotate = %d\nkeep = %d".formatted(Math.max(total / keep, record), keep);
  }

  private void addActivity(
      String partition, String action, String path, int bytes, double period, String more) {
    long seconds = Math.round(Math.max(1, Math.min(period, MONTH_SECONDS)));
    shortestPeriod = Math.min(shortestPeriod, seconds);
    add(
        "[[activity]]\npartition = '%s'\naction = '%s'\npath = '%s'\nsize = %d\nevery = '%ds'\n%s",
        partition, action, path, bytes, seconds, more);
  }

  private void addPower() {
    if (chance(0.3)) {
      add(
          "[[activity]]\naction = 'reboot'\nevery = '%ds'",
          Math.round(shortestPeriod * between(20, 5000)));
    }
    if (chance(0.15)) {
      add(
          "[power]\nbetween = '%s'\nafter = '%dms'",
          chance(0.3) ? "off" : "sleep", random.nextInt(100));
    }
  }

  private void add(String format, Object... values) {
    toml.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** Evenly on a logarithmic scale. */
  private double between(double low, double high) {
    return low * StrictMath.pow(high / low, random.nextDouble());
  }
}
