package dev.norkit.wear.internal.run;

import dev.norkit.firmware.Ram;
import dev.norkit.wear.layout.Storage;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A partition's figures over all its mounts.
 *
 * @param mountNanos the slowest mount
 * @param ramBytes the most that any mount needed
 */
public record Tally(
    long mountNanos,
    long ramBytes,
    long collectionBytes,
    long levellingBytes,
    Optional<Ram> measuredRam) {
  static final Tally NONE = new Tally(0, 0, 0, 0, Optional.empty());

  static Tally of(Mounts mounts, int partition) {
    return new Tally(
        mounts.mountNanos(partition),
        mounts.figure(partition, Storage::ramBytes),
        mounts.figure(partition, Storage::collectionBytes),
        mounts.figure(partition, Storage::levellingBytes),
        mounts.measuredRam(partition));
  }

  Tally plus(Tally other) {
    return new Tally(
        Math.max(mountNanos, other.mountNanos),
        Math.max(ramBytes, other.ramBytes),
        collectionBytes + other.collectionBytes,
        levellingBytes + other.levellingBytes,
        Stream.concat(measuredRam.stream(), other.measuredRam.stream()).reduce(Ram::max));
  }
}
