package dev.norkit.wear;

import dev.norkit.wear.internal.run.Mounts;

/** A product between power-on and power-off, as the power-cut kit holds it during a sweep. */
public final class Device {
  private final Mounts mounts;

  Device(Mounts mounts) {
    this.mounts = mounts;
  }

  Mounts mounts() {
    return mounts;
  }
}
