package dev.norkit.ftl.model;

import static dev.norkit.ftl.model.World.MARK;

import dev.norkit.ftl.model.Segment.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The hand-over between segments, as {@code Allocator}, {@code Compactor} and {@code Eraser} have
 * it. One segment is spare, and the others hold a logical segment each. With two, the head is
 * copied and the copy opened in one step. With three, a copy may also be made in the background.
 */
record HandOver(Set<Rule> rules, int segmentCount, int mostChores) implements Model {
  /** One change is enough to notice a loss, as the search makes it at every possible moment. */
  private static final int CHANGE = 1 << 8;

  @Override
  public World start() {
    World world = new World(new short[segmentCount * Segment.FIELDS.size()]);
    Boot boot = new Boot(this, world, new Choices(), null);
    List<Segment> segments = segments(boot);
    segments.forEach(Segment::eraseAndLabel);
    for (int logical = 0; logical < segmentCount - 1; logical++) {
      fill(segments.get(logical), 1 + logical, 2 << logical);
      open(segments.get(logical), 1 + logical);
      world.promised |= 2 << logical;
    }
    world.returned = world.promised;
    return world;
  }

  @Override
  public void run(Boot boot) {
    List<Segment> segments = segments(boot);
    HandOverSurvey survey = new HandOverSurvey(segments, rules);
    survey.read();
    Segment head = survey.head;
    if (head == null || head.has(Field.SUPERSEDED) || !head.has(Field.CHECKPOINT)) {
      boot.refuse("the head is lost");
      return;
    }
    survey.settle(head);
    int contents = 0;
    for (Segment holder : survey.holders) {
      contents |= holder == null ? 0 : survey.contentsOf(holder);
    }
    boot.show(contents);
    if (boot.broken == null) {
      boot.choose(work(boot, segments, survey, head)).run();
    }
  }

  @Override
  public String nameOf(int unit) {
    return Segment.nameOf(unit);
  }

  /** What a boot may do. It does one thing, since the next boot can read the same and go on. */
  private List<Runnable> work(
      Boot boot, List<Segment> segments, HandOverSurvey survey, Segment head) {
    List<Runnable> work = new ArrayList<>();
    work.add(() -> {});
    if (boot.world.changes == 0) {
      work.add(() -> boot.change(CHANGE, () -> boot.world.units[head.at(Field.LOG)] = CHANGE));
    }
    Segment spare = segments.stream().filter(s -> !survey.isHolder(s)).findFirst().orElseThrow();
    boolean free = survey.isFree(spare);
    if (!free) {
      work.add(() -> erase(spare));
    }
    for (Segment holder : segments) {
      if (holder == spare || boot.world.chores == mostChores) {
        continue;
      }
      if (free) {
        work.add(() -> compact(survey, holder, spare, head, true));
      }
      if (free && holder != head) {
        work.add(() -> compact(survey, holder, spare, head, false));
      }
      if (survey.isReady(holder)) {
        work.add(() -> openReady(survey, holder, head));
      }
    }
    return work;
  }

  private void erase(Segment spare) {
    spare.boot().tell("erase");
    spare.eraseAndLabel();
  }

  private void compact(
      HandOverSurvey survey, Segment victim, Segment target, Segment head, boolean opens) {
    victim.boot().tell(opens ? "copy and open" : "copy in the background");
    fill(target, victim.read(Field.STAMP) + HandOverSurvey.GENERATION, survey.contentsOf(victim));
    if (opens) {
      open(target, survey.lastRound + 1);
      head.mark(Field.SUPERSEDED);
    } else {
      target.latch(Field.COMPLETE);
    }
    victim.spoil();
    victim.boot().world.chores++;
  }

  private void openReady(HandOverSurvey survey, Segment ready, Segment head) {
    ready.boot().tell("open");
    open(ready, survey.lastRound + 1);
    head.mark(Field.SUPERSEDED);
    ready.boot().world.chores++;
  }

  private void fill(Segment target, int stamp, int contents) {
    if (rules.contains(Rule.TAKEN_MARK)) {
      target.mark(Field.TAKEN);
    }
    target.program(Field.SURVIVORS, contents);
    target.mark(Field.TAKEN);
    target.program(Field.STAMP, stamp);
  }

  private void open(Segment target, int round) {
    if (rules.contains(Rule.OPENED_MARK)) {
      target.mark(Field.OPENED);
    }
    target.program(Field.EPOCH, round);
    target.mark(Field.OPENED);
    target.program(Field.CHECKPOINT, MARK);
    target.mark(Field.COMMIT);
    target.latch(Field.CONFIRMED);
  }

  private List<Segment> segments(Boot boot) {
    List<Segment> segments = new ArrayList<>();
    for (int index = 0; index < segmentCount; index++) {
      segments.add(new Segment(boot, rules, index));
    }
    return segments;
  }
}
