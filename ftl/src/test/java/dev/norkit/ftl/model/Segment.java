package dev.norkit.ftl.model;

import static dev.norkit.ftl.model.World.BLANK;
import static dev.norkit.ftl.model.World.MARK;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The units of one segment, in their order on flash, with its latches and its erase. */
record Segment(Boot boot, Set<Rule> rules, int index) {
  /** The fewest that a latch has on any flash. */
  static final int TRIES = 2;

  static final int CLEAR = 0;
  static final int TRIED = 1;
  static final int LATCHED = 2;

  enum Field {
    LABEL,
    SPOILED(TRIES + 1),
    TAKEN,
    COMPLETE(TRIES + 1),
    STAMP,
    READY,
    OPENED,
    EPOCH,
    SUPERSEDED,
    CONFIRMED(TRIES + 1),
    CANCELLED(TRIES + 1),
    SURVIVORS,
    CHECKPOINT,
    COMMIT,
    /** The changes made while it was the head. {@link Tail} shows how they become solid. */
    LOG,
    /** No part of the flash: whether the last erase was cut. */
    SHALLOW;

    final int units;

    Field() {
      this(1);
    }

    Field(int units) {
      this.units = units;
    }
  }

  /** The field of each unit. */
  static final List<Field> FIELDS =
      Arrays.stream(Field.values())
          .flatMap(field -> Collections.nCopies(field.units, field).stream())
          .toList();

  /** The fields that have a check, which zeros fail. The model reads those as blank. */
  private static final Set<Field> CHECKED =
      Set.of(Field.LABEL, Field.STAMP, Field.EPOCH, Field.SURVIVORS, Field.CHECKPOINT, Field.LOG);

  private static final int[] OFFSETS =
      Arrays.stream(Field.values()).mapToInt(FIELDS::indexOf).toArray();

  static int unitOf(int index, Field field) {
    return index * FIELDS.size() + OFFSETS[field.ordinal()];
  }

  static String nameOf(int unit) {
    int offset = unit % FIELDS.size();
    Field field = FIELDS.get(offset);
    int mark = offset - OFFSETS[field.ordinal()];
    String part = field.units == 1 ? "" : mark == TRIES ? " last mark" : " try " + (mark + 1);
    return (char) ('A' + unit / FIELDS.size()) + "." + field + part;
  }

  int read(Field field) {
    return boot.read(at(field));
  }

  boolean has(Field field) {
    return boot.isSet(at(field));
  }

  void mark(Field field) {
    boot.mark(at(field));
  }

  void program(Field field, int value) {
    boot.program(at(field), value, !has(Field.SHALLOW));
  }

  /** As {@code Marks.latch}. */
  int rank(Field latch) {
    boolean tried = false;
    for (int i = 0; i < TRIES; i++) {
      tried |= boot.isSet(at(latch) + i);
    }
    return (tried ? 1 : 0) + (boot.isSet(at(latch) + TRIES) ? 1 : 0);
  }

  /** As {@code Medium.latch}. */
  void latch(Field latch) {
    int last = at(latch) + TRIES;
    if (rank(latch) == LATCHED) {
      return;
    }
    for (int unit = at(latch); unit < last; unit++) {
      if (!boot.isSet(unit)) {
        boot.mark(unit);
        break;
      } else if (!rules.contains(Rule.LATCH_TRIES)) {
        return;
      }
    }
    if (!boot.isSet(last) && rules.contains(Rule.LATCH_TRIES)) {
      boot.mark(last);
    }
  }

  void spoil() {
    if (rules.contains(Rule.SPOIL)) {
      latch(Field.SPOILED);
    }
  }

  /**
   * A cut erase loses the data. It leaves the header as it was up to any field, and from there on
   * blank or zeroed, or else all that a mount reads as it was. It may also have cleared all that
   * lies before the stamp.
   */
  void eraseAndLabel() {
    if (has(Field.LABEL)) {
      spoil();
    } else if (rules.contains(Rule.TAKEN_WITHOUT_LABEL)) {
      mark(Field.TAKEN);
    }
    for (Field field : Field.values()) {
      if (field.compareTo(Field.SURVIVORS) <= 0 || field == Field.LOG) {
        mayCutErase(field, false, false);
        mayCutErase(field, true, false);
        if (field.compareTo(Field.STAMP) > 0) {
          mayCutErase(field, true, true);
        }
      }
    }
    Arrays.fill(boot.world.units, at(Field.LABEL), at(Field.SHALLOW) + 1, (short) BLANK);
    program(Field.LABEL, MARK);
    mark(Field.READY);
  }

  private void mayCutErase(Field from, boolean zeroed, boolean startCleared) {
    boot.mayCut(
        units -> {
          halfErase(units, at(from), zeroed);
          if (startCleared) {
            Arrays.fill(units, at(Field.LABEL), at(Field.STAMP), (short) BLANK);
          }
        },
        () ->
            "the erase, %s from %s%s"
                .formatted(
                    zeroed ? "zeroed" : "blank",
                    nameOf(at(from)),
                    startCleared ? " and blank before the stamp" : ""));
  }

  private void halfErase(short[] units, int from, boolean zeroed) {
    units[at(Field.SURVIVORS)] = (short) Math.min(MARK, units[at(Field.SURVIVORS)]);
    for (int unit = from; unit < at(Field.SHALLOW); unit++) {
      boolean isMark = !CHECKED.contains(FIELDS.get(unit % FIELDS.size()));
      units[unit] = (short) (zeroed && isMark ? MARK : BLANK);
    }
    units[at(Field.SHALLOW)] = MARK;
    if (!rules.contains(Rule.SPOILED_LIES_FIRST) && from <= at(Field.SURVIVORS)) {
      Arrays.fill(units, at(Field.SPOILED), at(Field.TAKEN), (short) BLANK);
    }
  }

  int at(Field field) {
    return unitOf(index, field);
  }
}
