package dev.norkit.ftl;

import dev.norkit.chip.InputException;
import java.util.OptionalInt;

/** Choices for formatting and mounting. Immutable. */
public final class VolumeOptions {
  public static final int MIN_RAM_BYTES = 4 << 10;

  /** 16 KiB of RAM, and the newest format that suits the flash. */
  public static final VolumeOptions DEFAULT =
      new VolumeOptions(16 << 10, OptionalInt.empty(), OptionalInt.empty());

  private final int ramBytes;
  private final OptionalInt formatVersion;
  private final OptionalInt volumeId;

  private VolumeOptions(int ramBytes, OptionalInt formatVersion, OptionalInt volumeId) {
    this.ramBytes = ramBytes;
    this.formatVersion = formatVersion;
    this.volumeId = volumeId;
  }

  /**
   * Sets the RAM budget. What exceeds 4 KiB caches the index, which saves reads. It has no effect
   * on what is written, so any volume mounts at any budget. Format 1 ignores it.
   */
  public VolumeOptions withRamBytes(int bytes) {
    if (bytes < MIN_RAM_BYTES) {
      throw new InputException("the RAM budget is 4 KiB at least, and " + bytes + " B was given");
    }
    return new VolumeOptions(bytes, formatVersion, volumeId);
  }

  /**
   * Chooses the format of a new volume. Without this it is 2, except on parallel NOR with blocks
   * under 1 KiB. Format 1 is safe only on parallel NOR, and is refused elsewhere.
   */
  public VolumeOptions withFormatVersion(int version) {
    if (version != 1 && version != 2) {
      throw new InputException("there is no format " + version + "; the formats are 1 and 2");
    }
    return new VolumeOptions(ramBytes, OptionalInt.of(version), volumeId);
  }

  /**
   * Gives a new format 2 volume the number that tells its blocks from those of any other. Without
   * this it is one more than that of the volume before it. Images that may be written over each
   * other need different numbers.
   */
  public VolumeOptions withVolumeId(int id) {
    return new VolumeOptions(ramBytes, formatVersion, OptionalInt.of(id));
  }

  public int ramBytes() {
    return ramBytes;
  }

  public OptionalInt formatVersion() {
    return formatVersion;
  }

  public OptionalInt volumeId() {
    return volumeId;
  }
}
