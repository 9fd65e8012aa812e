package dev.norkit.wear.internal.layout;

import dev.norkit.ftl.VolumeOptions;
import dev.norkit.wear.layout.Layout;

/** A layout on norkit's own volumes, which take a RAM budget and a format. */
public sealed interface VolumeLayout extends Layout permits FsLayout, StoreLayout {
  VolumeLayout with(VolumeOptions options);

  @Override
  default int minBlocks() {
    return 2;
  }
}
