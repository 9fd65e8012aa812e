package dev.norkit.wear.internal.layout;

import dev.norkit.ftl.Volume;
import dev.norkit.wear.layout.Storage;

/** What the layouts on norkit's own log share. */
abstract class VolumeStorage implements Storage {
  private final Volume volume;

  VolumeStorage(Volume volume) {
    this.volume = volume;
  }

  @Override
  public final void maintain(long budgetNanos) {
    volume.maintain(budgetNanos);
  }

  @Override
  public final long ramBytes() {
    return volume.quickStats().peakRamBytes();
  }

  @Override
  public final long collectionBytes() {
    return volume.quickStats().collectionBytes();
  }

  @Override
  public final long levellingBytes() {
    return volume.quickStats().levellingBytes();
  }
}
