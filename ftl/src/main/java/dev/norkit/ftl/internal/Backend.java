package dev.norkit.ftl.internal;

import dev.norkit.ftl.Check;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeStats;
import java.util.List;

/** A mounted volume of either format. The methods are as in {@link ObjectLog}. */
public interface Backend {
  int formatVersion();

  VolumeKind kind();

  int[] ids();

  int size(int id);

  int read(int id, int offset, byte[] buffer, int bufferOffset, int length);

  void commit(Edits edits);

  void requireWritable();

  void requireRoom(Edits edits);

  int updateBytes();

  /** The most data in one record. Writing in multiples of it wastes no room. */
  int recordBytes();

  /** How many pieces of some size fit, each in records of its own. */
  long capacityFor(int pieceBytes);

  void reportAtMount(Check.Damage damage);

  void nameOwners(ObjectLog.Owners names);

  void countRam(long bytes);

  boolean maintain(long budgetNanos);

  long freeBytes();

  long capacityBytes();

  boolean isReadOnly();

  VolumeStats stats();

  default VolumeStats quickStats() {
    return stats();
  }

  List<Check.Damage> damageAtMount();

  Check check();
}
