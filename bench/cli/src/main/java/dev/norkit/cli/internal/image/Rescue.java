package dev.norkit.cli.internal.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.image.ImageFormat;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;

/** Gets at a format 2 volume whose damage has no known owner, and so makes reads fail. */
final class Rescue {
  static final String ADVICE =
      "extract saves what is left, and fsck --accept-loss makes the volume usable again.";

  private Rescue() {}

  /** Gives up what is lost, on the flash itself, and names what has lost its name. */
  static Catalog acceptLoss(Flash flash, VolumeKind kind) {
    Catalog catalog;
    try {
      catalog = Catalog.mount(flash, kind, true);
    } catch (StorageException.Damaged e) {
      // The damage has hit what this kind of volume reads as it mounts.
      ObjectLog.mount(flash, kind).acceptLoss();
      catalog = Catalog.mount(flash, kind, true);
    }
    catalog.volume().acceptLoss();
    return catalog;
  }

  /** What would be left after {@link #acceptLoss}. The flash does not change. */
  static Catalog preview(Flash flash, VolumeKind kind) {
    int size = flash.geometry().sizeBytes();
    Image copy = Image.blank(size, 0, ImageFormat.RAW);
    flash.read(0, copy.bytes(), 0, size);
    try {
      return acceptLoss(copy.flash(0, flash.geometry()), kind);
    } catch (StorageException.Full | StorageException.ReadOnly noRoom) {
      // An index in memory needs no room, but shows only what still has its name.
      Catalog catalog = Catalog.mount(flash, kind, false);
      catalog.volume().acceptLoss();
      return catalog;
    }
  }
}
