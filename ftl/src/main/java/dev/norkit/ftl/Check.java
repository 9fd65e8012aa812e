package dev.norkit.ftl;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a check of a volume found. Addresses count from the start of the volume.
 *
 * @param damage what was written whole and has changed since
 * @param tornTails where a power cut stopped a write that never returned, which loses nothing
 */
public record Check(List<Damage> damage, List<Integer> tornTails) {
  public Check {
    damage = List.copyOf(damage);
    tornTails = List.copyOf(tornTails);
  }

  /**
   * One damaged place.
   *
   * @param address where it is, or -1 if a record is gone
   * @param owner the key, path or sectors that cannot be read, if any are known
   * @param problem what is wrong, in words
   */
  public record Damage(int address, @Nullable String owner, String problem) {
    @Override
    public String toString() {
      return (owner == null ? "" : owner + " is damaged: ")
          + problem
          + (address < 0 ? "" : String.format(" at 0x%X", address));
    }
  }
}
