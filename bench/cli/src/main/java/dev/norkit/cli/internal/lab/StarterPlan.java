package dev.norkit.cli.internal.lab;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Mtdparts.Placed;
import dev.norkit.wear.input.PartitionTable;
import dev.norkit.wear.input.PartitionTable.Device;
import dev.norkit.wear.input.PartitionTable.Partition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A first guess at which partitions hold a product's data, and in which layout.
 *
 * @param placed whether a table gives the partitions their places
 * @param others the names of the table's other partitions
 */
record StarterPlan(List<Data> data, boolean placed, List<String> others) {
  /** A partition with files, or else with settings. */
  record Data(String name, int offset, Geometry blocks, boolean files) {
    /** What is left when the largest block is kept empty, as both layouts need. */
    int usableBytes() {
      return blocks.sizeBytes()
          - IntStream.range(0, blocks.blockCount()).map(blocks::blockSize).max().orElseThrow();
    }
  }

  private static final int SETTINGS_BYTES = 16 << 10;
  private static final int MIN_FILES_BYTES = 64 << 10;
  private static final int MAX_FILES_BYTES = 1 << 20;

  private static final Pattern SETTINGS =
      Pattern.compile("(?i)^data/nvs$|^[^/]*(nvs|setting|conf|cfg|env|param|pref|eeprom)");
  private static final Pattern FILES =
      Pattern.compile(
          "(?i)^data/(spiffs|littlefs|fat|undefined|0x)|^0x|^(?!root|squash)[^/]*(storage|data|fs|file|log|user)[^/]*$");

  /** Files at the end of the chip, and settings in the smallest blocks before them. */
  static StarterPlan forChip(Geometry chip) {
    if (chip.blockCount() < 2) {
      throw new InputException("the part has one block, and a store needs two");
    }
    int wanted = Math.min(Math.max(chip.sizeBytes() / 4, MIN_FILES_BYTES), MAX_FILES_BYTES);
    int first = Math.max(chip.blockCount() - 3, 0);
    while (first > 0 && chip.sizeBytes() - chip.blockStart(first) < wanted) {
      first--;
    }
    int filesStart = chip.blockStart(first);
    Data files =
        new Data("files", filesStart, chip.slice(filesStart, chip.sizeBytes() - filesStart), true);
    List<Data> data =
        smallestRun(chip, first)
            .map(settings -> List.of(settings, files))
            .orElseGet(() -> List.of(new Data("settings", 0, chip, false)));
    return new StarterPlan(data, false, List.of());
  }

  /** Of the runs before {@code endBlock} that are large enough for settings, the last smallest. */
  private static Optional<Data> smallestRun(Geometry chip, int endBlock) {
    int start = 0;
    int size = Integer.MAX_VALUE;
    for (int first = 0, last = 1; first < endBlock; first++) {
      last = Math.max(last, first + 1);
      while (last < endBlock && chip.blockEnd(last) - chip.blockStart(first) < SETTINGS_BYTES) {
        last++;
      }
      if (last < endBlock && chip.blockEnd(last) - chip.blockStart(first) <= size) {
        start = chip.blockStart(first);
        size = chip.blockEnd(last) - start;
      }
    }
    return size == Integer.MAX_VALUE
        ? Optional.empty()
        : Optional.of(new Data("settings", start, chip.slice(start, size), false));
  }

  /**
   * Goes by a partition's type, or by its name. If that finds none, the last one that can serve.
   */
  static StarterPlan fromTable(PartitionTable table, Device device, FlashPart part) {
    List<Placed> placed = table.place(part.geometry(), device);
    List<Data> data = new ArrayList<>();
    Optional<Data> last = Optional.empty();
    for (int i = 0; i < placed.size(); i++) {
      Placed one = placed.get(i);
      Partition written = device.partitions().get(i);
      if (one.sizeBytes() < written.sizeBytes().orElse(1)) {
        throw new InputException(
            String.format(
                "the table does not fit the %s: %s %s",
                part.name(),
                Names.quote(one.name()),
                one.problems().get(one.problems().size() - 1)));
      } else if (!canHoldData(one, placed, part.geometry())) {
        continue;
      }
      String hint = written.type().isEmpty() ? one.name() : written.type();
      boolean settings = SETTINGS.matcher(hint).find();
      boolean files = !settings && one.sizeBytes() >= MIN_FILES_BYTES;
      int offset = (int) one.offset();
      last =
          Optional.of(
              new Data(one.name(), offset, part.geometry().slice(offset, one.sizeBytes()), files));
      if (settings || FILES.matcher(hint).find()) {
        data.add(last.get());
      }
    }
    if (data.isEmpty()) {
      data.add(
          last.orElseThrow(
              () ->
                  new InputException(
                      "no partition can hold data: it must be writable, two or more whole blocks,"
                          + " and overlap no other\nnorkit partitions --part shows them")));
    }
    List<String> others = new ArrayList<>(placed.stream().map(Placed::name).toList());
    data.forEach(one -> others.remove(one.name()));
    return new StarterPlan(data, true, others);
  }

  private static boolean canHoldData(Placed one, List<Placed> all, Geometry chip) {
    return !one.readOnly()
        && one.problems().isEmpty()
        && !one.name().isBlank()
        && chip.slice((int) one.offset(), one.sizeBytes()).blockCount() >= 2
        && all.stream().filter(other -> clash(one, other)).count() == 1;
  }

  private static boolean clash(Placed a, Placed b) {
    return a.name().equalsIgnoreCase(b.name())
        || Math.max(a.offset(), b.offset())
            < Math.min(a.offset() + a.sizeBytes(), b.offset() + b.sizeBytes());
  }
}
