package dev.norkit.ftl.internal.engine;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.State;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Replay;
import dev.norkit.ftl.internal.log.Survey;
import dev.norkit.ftl.internal.space.Allocator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One reading of a volume from flash, and the writes that make it final. */
final class Mount {
  /**
   * After this many cuts in a row in recovery, it moves to a new head, so that mounts stay short.
   */
  private static final int MOST_FAILED_CHECKPOINTS = 2;

  final Log log;

  private final Survey survey;
  private final Replay replay;
  private final boolean hasHead;
  private boolean needsNewHead;

  private Mount(Log log) {
    this.log = log;
    this.replay = log.newReplay();
    this.survey = new Survey(log.medium(), log.segments(), log.head().buffer);
    this.hasHead = survey.read(replay, log.journal());
  }

  /**
   * Reads the volume that some label belongs to, and writes nothing.
   *
   * @throws StorageException if the flash does not hold exactly one whole volume
   */
  static Mount read(Flash flash, Label label) {
    Labels labels = new Labels(flash);
    Mount mount = attempt(flash, labels, label);
    if (mount.isWhole()) {
      return mount;
    }
    // The label may be that of a retired segment, which an earlier volume left behind.
    boolean condemned = mount.isCondemned();
    List<Integer> tried = new ArrayList<>(List.of(label.volumeId()));
    for (Label other : mount.survey.foreign == 0 ? List.<Label>of() : labels.all()) {
      Labels.requireKnown(other);
      if (other.version() == Label.VERSION && !tried.contains(other.volumeId())) {
        tried.add(other.volumeId());
        Mount second = attempt(flash, labels, other);
        if (second.isWhole()) {
          return second;
        }
        condemned |= second.isCondemned();
        mount = mount.survey.confirmed == 0 ? second : mount;
      }
    }
    throw mount.refusal(labels, label, condemned);
  }

  private static Mount attempt(Flash flash, Labels labels, Label label) {
    Labels.requireKnown(label);
    Layout layout;
    try {
      layout = label.layoutOn(flash.geometry());
    } catch (IllegalArgumentException e) {
      throw labels.wrongGeometry(label, labels.addressOf(label), "");
    }
    if (layout.unit % flash.writeUnit() != 0) {
      throw new StorageException.WrongGeometry(
          String.format(
              "the volume was formatted for a write unit of %d bytes, but this flash has one of %d",
              layout.unit, flash.writeUnit()));
    }
    return new Mount(Log.of(flash, layout, Label.of(layout, label.kind(), label.volumeId())));
  }

  private boolean isWhole() {
    return hasHead && survey.foreign == 0 && !isCondemned() && !isReshaped();
  }

  /**
   * If the old volume could say so, its state does. One mark could be damage, unless it is in all
   * that is left: formatting marks every segment before it erases any.
   */
  private boolean isCondemned() {
    boolean stands = (hasHead && !survey.headLost) || (survey.confirmed & ~survey.condemned) != 0;
    return (hasHead && log.state().has(State.CONDEMNED))
        || Long.bitCount(survey.condemned) > (stands ? 1 : 0);
  }

  /** A resize leaves old labels behind, so it is the head's that counts. */
  private boolean isReshaped() {
    return (hasHead && !survey.headLost)
        ? ((survey.reshaped >> survey.head()) & 1) != 0
        : survey.reshaped != 0;
  }

  private StorageException refusal(Labels labels, Label first, boolean condemned) {
    int address = labels.addressOf(first);
    boolean misplaced = survey.misplaced != 0;
    if (!condemned && (isReshaped() || address != first.address())) {
      int segment = hasHead ? survey.head() : Long.numberOfTrailingZeros(survey.reshaped);
      boolean own = address == first.address() && ((survey.reshaped >> segment) & 1) != 0;
      Label label = own ? labels.at(log.layout().firstBlock(segment), true) : null;
      return label == null
          ? labels.wrongGeometry(first, address, "")
          : labels.wrongGeometry(label, label.address(), "");
    }
    if (condemned || (!hasHead && survey.confirmed == 0 && !misplaced)) {
      return new StorageException.Blank("formatting was cut short; format the volume again");
    }
    if (survey.foreign != 0) {
      return new StorageException.Foreign(
          String.format(
              "the flash holds parts of two volumes, as an update that stopped would leave it; the"
                  + " block at 0x%X does not belong with the one at 0x%X",
              start(survey.foreign), start(hasHead ? 1L << survey.head() : ~survey.foreign)));
    }
    return new StorageException.Damaged(
        new Check.Damage(start(survey.confirmed), null, "the volume's newest header is damaged"));
  }

  private int start(long mask) {
    return log.layout().start(Long.numberOfTrailingZeros(mask));
  }

  /** Damage that may have taken any change with it, or null. */
  Check.@Nullable Damage loss() {
    if (survey.headLost) {
      return new Check.Damage(-1, null, "the segment with the newest changes is gone");
    }
    if (isIndexLost()) {
      return new Check.Damage(replay.lostAt, null, "the checkpoint that leads to all data is lost");
    }
    return replay.lostAt < 0
        ? null
        : new Check.Damage(replay.lostAt, null, "a change is lost, and it is not known to what,");
  }

  boolean isIndexLost() {
    return replay.indexLost || log.state().has(State.REBUILDING);
  }

  List<Check.Damage> damage() {
    List<Check.Damage> damage = new ArrayList<>();
    for (long left = survey.repaired; left != 0; left &= left - 1) {
      damage.add(
          new Check.Damage(
              start(left), null, "a segment's header is damaged, which loses nothing,"));
    }
    int repaired = log.reader().takeRepair();
    if (repaired >= 0) {
      damage.add(Checker.repair(repaired));
    }
    Check.Damage loss = loss();
    if (loss != null) {
      damage.add(loss);
    }
    return damage;
  }

  List<Integer> tornTails() {
    boolean torn = !replay.clean && loss() == null;
    return torn ? List.of(log.layout().start(survey.head()) + replay.end) : List.of();
  }

  boolean workWasLost() {
    return survey.workLost;
  }

  /** Makes sure that no later boot chooses other segments than this one did. */
  void settleSegments() {
    long retired = log.state().retired;
    survey.settle();
    // A segment that took no latch must be outranked by a new head, which records its retirement.
    needsNewHead = log.state().retired != retired;
  }

  /**
   * Makes sure that no later boot ends the log elsewhere. After a clean end that takes a seal, and
   * after a torn one a checkpoint, in a place that no cut can have touched.
   */
  void settleLog(Allocator allocator) {
    try {
      if (!replay.clean || needsNewHead) {
        log.head().tear();
        if (!needsNewHead && replay.failedCheckpoints < MOST_FAILED_CHECKPOINTS) {
          log.journal().checkpointFrom(replay.untouchedFrom, 0);
        }
      } else if (!replay.sealed) {
        log.journal().seal();
      }
    } catch (Failures.ProgramFailed | Failures.HeadFull e) {
      log.head().tear();
    }
    if (log.head().isTorn()) {
      allocator.replaceHead();
    }
  }
}
