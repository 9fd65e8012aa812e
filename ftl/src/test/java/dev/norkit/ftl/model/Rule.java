package dev.norkit.ftl.model;

/** The rules of recovery. Each can be switched off, to show that the search then finds a fault. */
enum Rule {
  /** A mark precedes each record's body, so a place that reads blank has no weak body. */
  BEGIN_MARK,

  /** The last batch counts only if its commit mark is not blank. */
  COMMIT_MARK,

  /** A batch that a sound header follows counts, whatever its commit mark reads. */
  FOLLOWED_BATCH_COUNTS,

  /** No record counts before the last one of its batch does. */
  WHOLE_BATCHES,

  /** A mount appends a seal to a clean log. */
  SEAL,

  /** A mount writes a checkpoint after a torn log, without waiting for the first change. */
  RECOVERY_CHECKPOINT,

  /** That checkpoint lies beyond all that a cut can have touched. */
  SKIP_DEBRIS,

  /** A slot is marked before its frame is written. */
  SLOT_FIRST,

  /** A log is not clean if a slot is marked beyond its end. */
  LATER_SLOT_TEARS,

  /**
   * The records of a torn batch are no proof of damage, though a marked frame starts among them.
   */
  TORN_BATCH_IS_NO_LOSS,

  /** Only a label proves that an erase finished. */
  LABEL_PROVES_ERASE,

  /** A segment whose label reads blank is marked as taken before its erase. */
  TAKEN_WITHOUT_LABEL,

  /** A segment with the opened mark is not free, as a cut erase may have set its ready mark. */
  OPENED_IS_NOT_FREE,

  /** The taken mark precedes all else that is written to a free segment. */
  TAKEN_MARK,

  /** The spoiled latch follows the label, so a cut erase cannot keep the rest and lose it. */
  SPOILED_LIES_FIRST,

  /** A segment without a label yields to one that has it, as a cut erase can set any latch. */
  NO_LABEL_NO_TRUST,

  /** Where an erase may have begun, the confirmed latch does not stand in for a checkpoint. */
  DOUBTED_NEEDS_PROOF,

  /** The opened mark precedes the epoch. */
  OPENED_MARK,

  /** A mount confirms the head that it accepts. */
  MOUNT_CONFIRMS,

  /** A mount cancels an opening that it rejects. */
  CANCEL,

  /** A cancelled segment is not opened again, though its opened mark reads blank. */
  CANCELLED_STAYS_SHUT,

  /** A segment that is not needed is spoiled before its erase. */
  SPOIL,

  /** A latch is a blank try and then a last mark, where one mark might seem to do. */
  LATCH_TRIES,

  /** A copy takes the place of its source only if it was latched as complete, or confirmed. */
  PROVEN_COPY,

  /** A mount finishes that latch in each copy that it accepts. */
  MOUNT_COMPLETES
}
