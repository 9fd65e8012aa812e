package dev.norkit.ftl.internal;

import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import org.jspecify.annotations.Nullable;

/** How labels and messages name the kinds of volume. */
public final class Kinds {
  private Kinds() {}

  public static int code(VolumeKind kind) {
    return switch (kind) {
      case STORE -> 1;
      case FILESYSTEM -> 2;
      case SECTORS -> 3;
      case OBJECTS -> 4;
    };
  }

  public static @Nullable VolumeKind of(int code) {
    for (VolumeKind kind : VolumeKind.values()) {
      if (code(kind) == code) {
        return kind;
      }
    }
    return null;
  }

  /** Refuses a volume of the wrong kind. With null, any will do. */
  public static void require(@Nullable VolumeKind wanted, VolumeKind stored) {
    if (wanted != null && wanted != stored) {
      throw new StorageException.Foreign(
          "the volume holds " + describe(stored) + ", not " + describe(wanted));
    }
  }

  private static String describe(VolumeKind kind) {
    return switch (kind) {
      case STORE -> "a key-value store";
      case FILESYSTEM -> "a filesystem";
      case SECTORS -> "a sector device";
      case OBJECTS -> "an object log";
    };
  }
}
