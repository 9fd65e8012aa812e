package dev.norkit.wear.internal.scenario;

import java.util.List;
import java.util.OptionalLong;

/**
 * What a product does with its flash.
 *
 * @param labels one for each activity
 */
public record Usage(
    List<FileSpec> files, List<Activity> activities, List<Label> labels, Power power) {
  /**
   * How results show an activity.
   *
   * @param maxLatencyNanos its own limit, if it has one
   */
  public record Label(String name, OptionalLong maxLatencyNanos) {}

  /** What one partition sees of this: its own files and writes, and everyone's mounts. */
  Usage seenBy(int partition) {
    return new Usage(
        files.stream().map(f -> f.partition() == partition ? f : f.unused()).toList(),
        activities.stream().map(activity -> seenBy(partition, activity)).toList(),
        labels,
        power);
  }

  private Activity seenBy(int partition, Activity activity) {
    if (activity.rate().partition() == partition || activity instanceof Activity.Reboot) {
      return activity;
    }
    long mounts = power.between() == Power.Between.OFF ? activity.moments() : activity.reboots();
    return mounts == 0
        ? Activity.Reboot.NEVER
        : Activity.Reboot.every(Math.max(activity.rate().periodNanos() / mounts, 1));
  }
}
