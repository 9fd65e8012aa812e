package dev.norkit.wear.internal.reader;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Activity.Rate;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.scenario.Power;
import dev.norkit.wear.internal.scenario.RewriteAny;
import dev.norkit.wear.internal.scenario.Ring;
import dev.norkit.wear.internal.scenario.RotatingLog;
import dev.norkit.wear.internal.scenario.Usage;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import dev.norkit.wear.internal.trace.Routes;
import dev.norkit.wear.internal.trace.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a scenario's {@code [[activity]]} sections. */
final class WorkloadReader {
  private static final List<String> ACTIONS =
      List.of("rewrite", "append", "overwrite", "replace", "reboot", "trace");
  private static final List<String> COMMON_KEYS =
      List.of("action", "partition", "every", "name", "max_latency");
  private static final int MAX_ACTIVITIES = 1000;
  private static final int MAX_NAME_CHARS = 64;
  private static final int DEFAULT_KEEP = 2;
  private static final double MAX_SKEW = 100;

  /**
   * One of n files that are chosen at random goes unchosen for 5n turns less than 1% of the time.
   */
  private static final int TURNS_FOR_EACH_FILE = 5;

  private final Places places;
  private final FilePlan plan;
  private final List<Activity> activities = new ArrayList<>();
  private final List<Usage.Label> labels = new ArrayList<>();

  WorkloadReader(Places places, FilePlan plan) {
    this.places = places;
    this.plan = plan;
  }

  /** All that has been read so far. */
  Usage usage(Power power) {
    return new Usage(plan.files(), List.copyOf(activities), List.copyOf(labels), power);
  }

  void read(Section section) throws IOException {
    if (activities.size() >= MAX_ACTIVITIES) {
      throw section.error("the scenario has more than the limit of 1,000 activities");
    }
    if (section.find("action").isEmpty()) {
      // The likeliest cause is a misspelt key, whose own line says more.
      allow(
          section, "path", "size", "count", "skew", "rotate", "keep", "ring", "file_size", "from");
    }
    String action = section.get("action").choice(ACTIONS);
    List<Activity> read =
        action.equals("trace") ? trace(allow(section, "from")) : List.of(activity(action, section));
    Optional<Value> limit = section.find("max_latency");
    if (limit.isPresent() && action.equals("reboot")) {
      throw limit.get().error("a reboot is no operation, and has no latency; remove this");
    }
    for (Activity activity : read) {
      String name = name(section, action);
      if (read.size() > 1) {
        name += " (" + places.partitions().get(activity.rate().partition()).name() + ")";
      }
      activities.add(activity);
      labels.add(new Usage.Label(unique(name), limit.stream().mapToLong(Value::nanos).findFirst()));
    }
  }

  private Activity activity(String action, Section activity) {
    return switch (action) {
      case "rewrite" -> rewrite(allow(activity, "path", "size", "count", "skew"));
      case "append" -> append(allow(activity, "path", "size", "rotate", "keep", "ring"));
      case "overwrite" -> overwrite(allow(activity, "path", "size", "file_size"));
      case "replace" -> whole(allow(activity, "path", "size"), Change.Kind.REPLACE);
      default -> Activity.Reboot.every(allow(activity).get("every").period());
    };
  }

  private static Section allow(Section activity, String... keys) {
    return activity.allow(Stream.concat(COMMON_KEYS.stream(), Stream.of(keys)).toList());
  }

  private String name(Section section, String action) {
    Optional<Value> given = section.find("name");
    if (given.isEmpty()) {
      Optional<Value> object = section.find("path").or(() -> section.find("from"));
      return action + object.map(value -> " " + Names.trim(value.text())).orElse("");
    }
    String name = Names.trim(given.get().text());
    if (name.isEmpty() || name.length() > MAX_NAME_CHARS) {
      throw given.get().error("must have 1 to " + MAX_NAME_CHARS + " characters");
    } else if (isTaken(name)) {
      throw given.get().error("two activities are named " + Names.quote(name) + "; rename one");
    }
    return name;
  }

  private String unique(String name) {
    return isTaken(name) ? name + " #" + (labels.size() + 1) : name;
  }

  private boolean isTaken(String name) {
    return labels.stream().anyMatch(label -> label.name().equals(name));
  }

  private Activity whole(Section activity, Change.Kind kind) {
    Rate rate = rate(activity);
    int file = file(activity, rate, "");
    plan.entry(file).startsWith((int) rate.bytes()).emptiedEvery(rate.periodSeconds());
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
      plan.entry(file)
          .startsWith((int) rate.bytes())
          .emptiedEvery(rate.periodSeconds() * files.length * TURNS_FOR_EACH_FILE);
    }
    double skew = activity.find("skew").map(value -> value.number(0, MAX_SKEW)).orElse(0.0);
    return new RewriteAny(rate, files, skew);
  }

  private Activity append(Section activity) {
    Rate rate = rate(activity);
    Optional<Value> ring = activity.find("ring");
    if (activity.find("rotate").isEmpty()) {
      refuseAlone(activity, "keep", "rotate");
      int file = file(activity, rate, "");
      if (ring.isPresent()) {
        int records = atLeast(ring.get(), (int) rate.bytes()) / (int) rate.bytes();
        plan.entry(file).growsBy(records * rate.bytes()).emptied();
        return new Ring(rate, file, records);
      }
      plan.entry(file).growsBy(rate.bytes()).appended(1, rate.bytes(), rate.periodNanos());
      return new Activity.Write(rate, Change.Kind.APPEND, file, 1);
    }
    if (ring.isPresent()) {
      throw ring.get().error("a log is either a ring or rotates; remove this or \"rotate\"");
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
      plan.entry(file)
          .growsBy((long) records * size)
          .emptiedEvery(rate.periodSeconds() * records * keep);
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

  private List<Activity> trace(Section activity) throws IOException {
    return Trace.read(
        Places.hostPath(places.directory(), activity.get("from")),
        new Routes(places.partitions(), places.partition(activity)),
        places.chip(),
        activity.find("every"),
        plan);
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
    return new Rate(places.filePartition(activity), activity.get("every").period(), 1, size);
  }

  private int[] numbered(Section activity, Rate rate, long count) {
    return IntStream.range(0, (int) count).map(i -> file(activity, rate, "" + i)).toArray();
  }

  private int file(Section activity, Rate rate, String suffix) {
    return activity
        .get("path")
        .as(path -> plan.id(rate.partition(), FilePlan.normalize(Names.trim(path) + suffix)));
  }
}
