package dev.norkit.cli.internal.image;

import dev.norkit.chip.Geometry;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.image.Catalog.Item;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Volume;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeStats;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code fsck} found in one volume. Addresses are the image's, not the volume's.
 *
 * @param lossPending whether damage keeps it from being listed until the loss is accepted. The
 *     items and the space are then those that would be left.
 * @param blocks empty if the volume could not be mounted
 */
record Inspection(
    VolumeInfo volume,
    long address,
    int formatVersion,
    boolean lossPending,
    List<Damage> damage,
    List<Long> tornTails,
    List<Item> items,
    long capacityBytes,
    long freeBytes,
    List<Block> blocks) {

  record Damage(@Nullable Long address, @Nullable String owner, String problem) {}

  record Block(long address, int sizeBytes, int liveBytes, int eraseCount, boolean retired) {}

  static Inspection of(Dump dump, VolumeInfo info) {
    long start = dump.address(info);
    List<Damage> damage = new ArrayList<>();
    dump.shortfall(info).ifPresent(problem -> damage.add(new Damage(null, null, problem)));
    int version = dump.formatVersion(info);
    Volume volume;
    Volume measured;
    List<Item> items;
    boolean lossPending = false;
    try {
      volume = mountForCheck(dump, info);
      try {
        items = dump.mount(info, false).all();
        measured = volume;
      } catch (StorageException.Damaged e) {
        lossPending = true;
        Catalog left = Rescue.preview(dump.flash(info), info.kind());
        items = left.all();
        measured = left.volume();
      }
    } catch (StorageException e) {
      damage.add(new Damage(null, null, "it cannot be mounted: " + e.getMessage()));
      return new Inspection(
          info, start, version, false, damage, List.of(), List.of(), 0, 0, List.of());
    }
    Check check = volume.check();
    Stream.concat(check.damage().stream(), volume.damageAtMount().stream())
        .distinct()
        .map(
            at ->
                new Damage(
                    at.address() < 0 ? null : start + at.address(), at.owner(), at.problem()))
        .forEach(damage::add);
    // Where the file just stops, that looks like a torn write but is not harmless.
    List<Integer> tornTails = dump.shortfall(info).isEmpty() ? check.tornTails() : List.of();
    return new Inspection(
        info,
        start,
        volume.formatVersion(),
        lossPending,
        damage,
        tornTails.stream().map(at -> start + at).toList(),
        items,
        volume.capacityBytes(),
        measured.freeBytes(),
        blocks(start, info.geometry(), volume.stats(), measured.stats().liveBytes()));
  }

  /** A bare log cannot name what is damaged, but mounts even if its root or its size is gone. */
  private static Volume mountForCheck(Dump dump, VolumeInfo info) {
    try {
      return dump.mount(info, false).volume();
    } catch (StorageException.Damaged e) {
      return ObjectLog.mountReadOnly(dump.flash(info), info.kind());
    }
  }

  private static List<Block> blocks(
      long start, Geometry geometry, VolumeStats stats, List<Integer> liveBytes) {
    return IntStream.range(0, geometry.blockCount())
        .mapToObj(
            block ->
                new Block(
                    start + geometry.blockStart(block),
                    geometry.blockSize(block),
                    liveBytes.get(block),
                    stats.eraseCounts().get(block),
                    stats.retiredBlocks().contains(block)))
        .toList();
  }

  Object json() {
    return Json.object(
        "kind", volume.kind().name().toLowerCase(Locale.ROOT),
        "formatVersion", formatVersion,
        "offset", address,
        "sizeBytes", volume.geometry().sizeBytes(),
        "capacityBytes", capacityBytes,
        "freeBytes", freeBytes,
        "damage", damage.stream().map(Inspection::json).toList(),
        "lossPending", lossPending,
        "tornTails", tornTails,
        "entries", items.stream().map(LsCommand::json).toList(),
        "blocks", blocks.stream().map(Inspection::json).toList());
  }

  private static Object json(Damage damage) {
    return Json.object(
        "address", damage.address(), "owner", damage.owner(), "problem", damage.problem());
  }

  private static Object json(Block block) {
    return Json.object(
        "address", block.address(),
        "sizeBytes", block.sizeBytes(),
        "liveBytes", block.liveBytes(),
        "eraseCount", block.eraseCount(),
        "retired", block.retired());
  }
}
