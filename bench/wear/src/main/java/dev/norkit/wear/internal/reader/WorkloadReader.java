package dev.norkit.wear.internal.reader;

import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.RewriteAny;
import dev.norkit.wear.internal.scenario.RotatingLog;
import dev.norkit.wear.internal.trace.Trace;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.scenario.Activity.Rate;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a scenario's {@code [[file]]} and {@code [[activity]]} sections. */
final class WorkloadReader {
  private static final List<String> ACTIONS =
      List.of("rewrite", "append", "overwrite", "replace", "reboot", "trace");
  private static final int DEFAULT_KEEP = 2;
  private static final double MAX_SKEW = 100;

  private final List<PartitionSpec> partitions;
  private final Path directory;
  private final FilePlan plan = new FilePlan();

  /** Host paths are taken from {@code directory}. */
  WorkloadReader(List<PartitionSpec> partitions, Path directory) {
    this.partitions = partitions;
    this.directory = directory;
  }

  /** The files of all the sections read so far. */
  List<FileSpec> files() {
    return plan.files();
  }

  void readFile(Section file) throws IOException {
    file.allow("partition", "path", "size", "from");
    int partition = partition(file);
    Optional<Value> from = file.find("from");
    if (from.isPresent() == file.find("size").isPresent()) {
      throw file.error("a file needs either \"size\" or \"from\"");
    }
    if (from.isEmpty()) {
      Value path = file.get("path");
      int size = file.get("size").size(Geometry.MAX_SIZE_BYTES);
      path.as(text -> newFile(partition, text).startsWith(size));
      return;
    }
    Path source = hostPath(from.get());
    boolean tree = Files.isDirectory(source);
    String path = file.find("path").map(Value::text).orElse(tree ? "" : "" + source.getFileName());
    for (Path found : regularFiles(source, from.get())) {
      int size = (int) Math.min(Files.size(found), Integer.MAX_VALUE);
      String inside = tree ? path + "/" + source.relativize(found) : path;
      from.get().as(unused -> newFile(partition, inside).startsWith(size).copiedFrom(found));
    }
  }

  private FilePlan.Entry newFile(int partition, String path) {
    FilePlan.Entry entry = plan.entry(plan.id(partition, FilePlan.normalize(path)));
    if (entry.existsAtStart()) {
      throw new InputException(Names.quote(path) + " is given twice; keep one");
    }
    return entry;
  }

  private static List<Path> regularFiles(Path source, Value from) throws IOException {
    try (Stream<Path> walk = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> found = walk.limit(FilePlan.MAX_FILES + 1).toList();
      if (found.size() > FilePlan.MAX_FILES) {
        throw from.error("the directory holds more than the limit of 100,000 entries");
      }
      return found.stream().filter(Files::isRegularFile).sorted().toList();
    } catch (UncheckedIOException e) {
      throw from.error("cannot read all of the directory: " + e.getMessage());
    }
  }

  private Path hostPath(Value from) {
    Path path = from.as(text -> directory.resolve(Names.trim(text).replace('\\', '/')));
    if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
      throw from.error("there is no file " + path + "; a path is relative to the scenario");
    }
    return path;
  }

  Activity readActivity(Section activity) throws IOException {
    if (activity.find("action").isEmpty()) {
      // The likeliest cause is a misspelt key, whose own line says more.
      allow(activity, "path", "size", "count", "skew", "rotate", "keep", "file_size", "from");
    }
    return switch (activity.get("action").choice(ACTIONS)) {
      case "rewrite" -> rewrite(allow(activity, "path", "size", "count", "skew"));
      case "append" -> append(allow(activity, "path", "size", "rotate", "keep"));
      case "overwrite" -> overwrite(allow(activity, "path", "size", "file_size"));
      case "replace" -> whole(allow(activity, "path", "size"), Change.Kind.REPLACE);
      case "trace" -> trace(allow(activity, "from"));
      default -> new Activity.Reboot(new Rate(-1, allow(activity).get("every").period(), 0, 0));
    };
  }

  private static Section allow(Section activity, String... keys) {
    return activity.allow(
        Stream.concat(Stream.of("action", "partition", "every"), Stream.of(keys)).toList());
  }

  private Activity whole(Section activity, Change.Kind kind) {
    Rate rate = rate(activity);
    int file = file(activity, rate, "");
    plan.entry(file).startsWith((int) rate.bytes()).emptied();
    return new Activity.Write(rate, kind, file, 1);
  }

  private Activity rewrite(Section activity) {
    if (activity.find("count").isEmpty()) {
      refuseAlone(activity, "skew", "count");
      return whole(activity, Change.Kind.REWRITE);
    }
    Rate rate = rate(activity);
    int[] files = numbered(activity, rate, activity.get("count").integer(1, FilePlan.MAX_FILES));
    for (int file : files) {
      plan.entry(file).startsWith((int) rate.bytes()).emptied();
    }
    double skew = activity.find("skew").map(value -> value.number(0, MAX_SKEW)).orElse(0.0);
    return new RewriteAny(rate, files, skew);
  }

  private Activity append(Section activity) {
    Rate rate = rate(activity);
    if (activity.find("rotate").isEmpty()) {
      refuseAlone(activity, "keep", "rotate");
      int file = file(activity, rate, "");
      plan.entry(file).growsBy(rate.bytes(), rate.periodNanos());
      return new Activity.Write(rate, Change.Kind.APPEND, file, 1);
    }
    int size = (int) rate.bytes();
    int records = (atLeast(activity.get("rotate"), size) + size - 1) / size;
    long keep =
        activity
            .find("keep")
            .map(v -> v.integer(1, FilePlan.MAX_FILES))
            .orElse((long) DEFAULT_KEEP);
    int[] files = numbered(activity, rate, keep);
    for (int file : files) {
      plan.entry(file).growsBy((long) records * size).emptied();
    }
    return new RotatingLog(rate, files, records);
  }

  private Activity overwrite(Section activity) {
    Rate rate = rate(activity);
    int fileSize = atLeast(activity.get("file_size"), (int) rate.bytes());
    int file = file(activity, rate, "");
    plan.entry(file).startsWith(fileSize);
    return new Activity.Write(rate, Change.Kind.OVERWRITE, file, fileSize / (int) rate.bytes());
  }

  private Activity trace(Section activity) throws IOException {
    return Trace.read(
        hostPath(activity.get("from")), partition(activity), activity.find("every"), plan);
  }

  private static void refuseAlone(Section activity, String key, String needed) {
    Optional<Value> value = activity.find(key);
    if (value.isPresent()) {
      throw value.get().error("has no effect without \"" + needed + "\"; add that, or remove this");
    }
  }

  private static int atLeast(Value value, int size) {
    int bytes = value.size(Geometry.MAX_SIZE_BYTES);
    if (bytes < size) {
      throw value.error(
          "must be at least " + size + (size == 1 ? " byte" : ", the size of a write"));
    }
    return bytes;
  }

  private Rate rate(Section activity) {
    int size = atLeast(activity.get("size"), 1);
    return new Rate(partition(activity), activity.get("every").period(), 1, size);
  }

  private int[] numbered(Section activity, Rate rate, long count) {
    return IntStream.range(0, (int) count).map(i -> file(activity, rate, "" + i)).toArray();
  }

  private int file(Section activity, Rate rate, String suffix) {
    return activity
        .get("path")
        .as(path -> plan.id(rate.partition(), FilePlan.normalize(Names.trim(path) + suffix)));
  }

  private int partition(Section section) {
    List<String> names = partitions.stream().map(PartitionSpec::name).toList();
    List<String> usable =
        partitions.stream().filter(PartitionSpec::holdsData).map(PartitionSpec::name).toList();
    Optional<Value> given = section.find("partition");
    if (given.isEmpty()) {
      if (usable.size() > 1) {
        throw section.error(
            "the key \"partition\" is missing; use one of " + String.join(", ", usable));
      }
      return names.indexOf(usable.get(0));
    }
    Value value = given.get();
    String name =
        Names.match(value.text(), names)
            .orElseThrow(() -> value.error(Names.unknown("partition", value.text(), usable)));
    if (!usable.contains(name)) {
      throw value.error(
          Names.quote(name) + " is reserved; use one of " + String.join(", ", usable));
    }
    return names.indexOf(name);
  }
}
