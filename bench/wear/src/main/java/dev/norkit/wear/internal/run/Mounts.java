package dev.norkit.wear.internal.run;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.firmware.FirmwareException;
import dev.norkit.firmware.Ram;
import dev.norkit.fs.FsException;
import dev.norkit.ftl.StorageException;
import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.layout.RawLayout;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Room;
import dev.norkit.wear.layout.FullException;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A product between power-on and power-off: each of a scenario's partitions, mounted. Whatever a
 * layout throws arrives as the cause of a {@link RunException} that names the partition.
 */
public final class Mounts {
  private final Product scenario;
  private final Flash chip;
  private final FileSpec[] files;

  /** By partition, and null for a reserved one. */
  private final @Nullable Storage[] storages;

  private final long[] mountNanos;
  private final Runnable pulse;
  private int firstMaintained;
  private int failedPartition = -1;

  private Mounts(Product scenario, Flash chip, boolean format, Runnable pulse) {
    this.pulse = pulse;
    this.scenario = scenario;
    this.chip = chip;
    this.files = scenario.files().toArray(FileSpec[]::new);
    List<PartitionSpec> partitions = scenario.partitions();
    this.storages = new Storage[partitions.size()];
    this.mountNanos = new long[partitions.size()];
    for (int i = 0; i < storages.length; i++) {
      PartitionSpec partition = partitions.get(i);
      Layout layout = partition.layout();
      if (layout == null) {
        continue;
      }
      pulse.run();
      Flash flash = chip.partition(partition.offset(), partition.sizeBytes());
      try {
        if (format) {
          layout.format(flash, scenario.maxSizes(i));
        }
        long start = chip.nanos();
        storages[i] = layout.mount(flash, scenario.maxSizes(i));
        mountNanos[i] = chip.nanos() - start;
      } catch (RuntimeException e) {
        throw failure(i, format ? "format" : "mount", e);
      }
    }
  }

  /**
   * Formats the partitions of a whole blank chip, and writes the files that precede the run. {@code
   * pulse} is run before each call to a layout, as a sign of life.
   */
  static Mounts create(Product scenario, Flash chip, Runnable pulse) {
    Contents initial = Contents.initial(scenario);
    Mounts device = new Mounts(scenario, chip, true, pulse);
    Change change = new Change(scenario.files());
    for (FileSpec file : scenario.files()) {
      byte[] data = initial.get(file.id());
      if (data != null) {
        change.set(Change.Kind.REWRITE, file.id(), 0, data);
        device.apply(change);
      }
    }
    return device;
  }

  /** Mounts every partition from the flash of a whole chip, and nothing else. */
  public static Mounts mount(Product scenario, Flash chip) {
    return mount(scenario, chip, () -> {});
  }

  static Mounts mount(Product scenario, Flash chip, Runnable pulse) {
    return new Mounts(scenario, chip, false, pulse);
  }

  /** Makes the change, permanently. It must not be a reboot. */
  public void apply(Change change) {
    if (change.isReboot()) {
      throw new IllegalArgumentException("to reboot, cut the power and mount a new device");
    }
    pulse.run();
    int partition = partitionOf(change);
    Storage storage = Objects.requireNonNull(storages[partition]);
    String path = change.kind.isRaw() ? "" : files[change.file].path();
    try {
      switch (change.kind) {
        case REWRITE -> storage.write(path, change.data);
        case APPEND -> storage.append(path, change.data);
        case OVERWRITE -> storage.overwrite(path, change.offset, change.data);
        case REPLACE -> storage.replace(path, change.data);
        case DELETE -> storage.delete(path);
        case DROP -> storage.dropFront(path, change.length);
        case ERASE -> ((RawLayout.Mounted) storage).eraseAt(change.offset, change.length);
        case PROGRAM -> ((RawLayout.Mounted) storage).programAt(change.offset, change.length);
        case READ -> ((RawLayout.Mounted) storage).readAt(change.offset, change.length);
        case REBOOT -> throw new AssertionError();
      }
    } catch (RuntimeException e) {
      throw failure(partition, change.toString(), e);
    }
  }

  private int partitionOf(Change change) {
    return change.kind.isRaw() ? change.rawPartition : files[change.file].partition();
  }

  /** Offers idle time to the partitions, which take turns at being asked first. */
  public void maintain(long budgetNanos) {
    long start = chip.nanos();
    firstMaintained = after(firstMaintained);
    int partition = firstMaintained;
    for (int asked = 0; asked < storages.length; asked++, partition = after(partition)) {
      Storage storage = storages[partition];
      long left = budgetNanos - (chip.nanos() - start);
      if (storage != null && left > 0) {
        try {
          storage.maintain(left);
        } catch (RuntimeException e) {
          throw failure(partition, "use idle time", e);
        }
      }
    }
  }

  /** Reads every file that the scenario mentions. */
  public Contents read() {
    Contents contents = new Contents(scenario);
    for (FileSpec file : files) {
      contents.put(file.id(), read(file));
    }
    return contents;
  }

  public byte @Nullable [] read(FileSpec file) {
    pulse.run();
    Storage storage = storages[file.partition()];
    try {
      return storage == null ? null : storage.read(file.path());
    } catch (RuntimeException e) {
      throw failure(file.partition(), "read " + file.path(), e);
    }
  }

  public long mountNanos(int partition) {
    return mountNanos[partition];
  }

  /** What a partition's code was measured to use, where that can be done. */
  Optional<Ram> measuredRam(int partition) {
    return Optional.ofNullable(storages[partition]).flatMap(Storage::measuredRam);
  }

  /** One of the figures that a storage reports; 0 for a reserved partition. */
  public long figure(int partition, ToLongFunction<Storage> figure) {
    Storage storage = storages[partition];
    return storage == null ? 0 : figure.applyAsLong(storage);
  }

  private int after(int partition) {
    return partition + 1 == storages.length ? 0 : partition + 1;
  }

  /** Refusals speak for themselves. Anything else may be a layout's bug, so say where. */
  private static String explain(RuntimeException cause) {
    if (cause instanceof FullException
        || cause instanceof FlashException
        || cause instanceof StorageException
        || cause instanceof FsException
        || cause instanceof FirmwareException
        || cause instanceof IllegalArgumentException) {
      return String.valueOf(cause.getMessage()).replace("the volume is full: ", "");
    }
    StackTraceElement[] trace = cause.getStackTrace();
    return cause + (trace.length > 0 ? " in " + trace[0] : "");
  }

  public static boolean isFull(@Nullable Throwable cause) {
    return cause instanceof FullException || cause instanceof StorageException.Full;
  }

  /** The partition whose layout threw last, or -1. */
  int failedPartition() {
    return failedPartition;
  }

  private RunException failure(int partition, String attempt, RuntimeException cause) {
    failedPartition = partition;
    String which = scenario.partitions().get(partition).describe();
    return new RunException(
        isFull(cause)
            ? "%s is full: cannot %s: %s%s"
                .formatted(
                    which,
                    attempt,
                    explain(cause),
                    new Room(scenario, partition).whyFull().map(why -> "\n" + why).orElse(""))
            : "%s failed to %s: %s".formatted(which, attempt, explain(cause)),
        cause);
  }
}
