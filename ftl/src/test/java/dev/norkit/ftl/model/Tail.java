package dev.norkit.ftl.model;

import static dev.norkit.ftl.model.TailReplay.CHECKPOINT;
import static dev.norkit.ftl.model.TailReplay.DATA;
import static dev.norkit.ftl.model.TailReplay.FRAME;
import static dev.norkit.ftl.model.TailReplay.FRAMES;
import static dev.norkit.ftl.model.TailReplay.LIMIT;
import static dev.norkit.ftl.model.TailReplay.LOG_START;
import static dev.norkit.ftl.model.TailReplay.MORE_DATA;
import static dev.norkit.ftl.model.TailReplay.RECORD;
import static dev.norkit.ftl.model.TailReplay.SEAL;
import static dev.norkit.ftl.model.TailReplay.body;
import static dev.norkit.ftl.model.TailReplay.slotOf;

import java.util.List;
import java.util.Set;

/**
 * The writer of one head's log, as {@code Head}, {@code Journal} and {@code Mount} have it. A boot
 * that would have to open a new head does nothing, as that is {@link HandOver}'s part.
 */
record Tail(Set<Rule> rules, int mostChanges, int mostCheckpoints) implements Model {
  private static final int MOST_FAILED_CHECKPOINTS = 2;

  private enum Work {
    STOP,
    ONE_RECORD,
    TWO_RECORDS,
    CHECKPOINT
  }

  private static final List<Work> WORK = List.of(Work.values());

  @Override
  public World start() {
    short[] units = new short[LIMIT + FRAMES];
    units[LOG_START] = World.MARK;
    units[LOG_START + 1] = (short) body(CHECKPOINT, 0);
    units[LOG_START + 2] = World.MARK;
    return new World(units);
  }

  @Override
  public void run(Boot boot) {
    TailReplay replay = new TailReplay(boot, rules);
    replay.read();
    if (replay.lost) {
      boot.refuse("a change is lost");
    } else {
      new Writer(boot, replay).run();
    }
  }

  @Override
  public String nameOf(int unit) {
    return unit < LIMIT ? "unit " + unit : "the slot for unit " + (unit - LIMIT) * FRAME;
  }

  private final class Writer {
    private final Boot boot;
    private final TailReplay replay;
    private int at;
    private boolean torn;

    Writer(Boot boot, TailReplay replay) {
      this.boot = boot;
      this.replay = replay;
      this.at = replay.end;
      this.torn = !replay.clean;
    }

    void run() {
      if (torn && rules.contains(Rule.RECOVERY_CHECKPOINT) && !recover()) {
        return;
      }
      if (replay.clean && !replay.sealed && rules.contains(Rule.SEAL)) {
        boot.tell("seal");
        append(SEAL, 0);
      }
      boot.show(replay.contents);
      boolean goesOn = boot.broken == null;
      while (goesOn) {
        Work work = boot.choose(WORK);
        goesOn = work != Work.STOP && (!torn || recover()) && perform(work);
      }
    }

    private boolean recover() {
      int from = rules.contains(Rule.SKIP_DEBRIS) ? replay.untouchedFrom : replay.end;
      torn =
          replay.failedCheckpoints >= MOST_FAILED_CHECKPOINTS || !checkpoint(from, replay.contents);
      return !torn;
    }

    private boolean perform(Work work) {
      World world = boot.world;
      if (work == Work.CHECKPOINT) {
        boolean done = world.chores < mostCheckpoints && checkpoint(at, world.promised);
        world.chores += done ? 1 : 0;
        return done;
      }
      if (world.changes == mostChanges || at + 3 * RECORD > LIMIT) {
        return false;
      }
      int first = 1 << 2 * world.changes;
      int both = 3 * first;
      boot.change(
          both,
          () -> {
            if (work == Work.TWO_RECORDS) {
              append(MORE_DATA, first);
            }
            append(DATA, work == Work.TWO_RECORDS ? both - first : both);
          });
      return true;
    }

    private boolean checkpoint(int from, int contents) {
      for (int to = (from + FRAME - 1) / FRAME * FRAME; to + 2 * RECORD <= LIMIT; to += FRAME) {
        if (!boot.isSet(slotOf(to))) {
          boot.tell("checkpoint");
          if (rules.contains(Rule.SLOT_FIRST)) {
            boot.mark(slotOf(to));
          }
          at = to;
          append(CHECKPOINT, contents);
          boot.mark(slotOf(to));
          return true;
        }
      }
      return false;
    }

    private void append(int type, int bits) {
      if (rules.contains(Rule.BEGIN_MARK)) {
        boot.mark(at);
      }
      boot.program(at + 1, body(type, bits), true);
      at += 2;
      if (type != MORE_DATA) {
        boot.mark(at++);
      }
    }
  }
}
