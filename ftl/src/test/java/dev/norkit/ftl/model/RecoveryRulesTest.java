package dev.norkit.ftl.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.ftl.model.Violation.Guarantee;
import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checks the rules of recovery, not the code, against every sequence of a few cuts.
 *
 * <p>The models leave out failing blocks, flipped bits, units that read differently within one
 * boot, the reuse of logical numbers, and formatting.
 */
class RecoveryRulesTest {
  private static final Set<Rule> ALL = EnumSet.allOf(Rule.class);

  enum Part {
    TAIL,
    TWO_SEGMENTS,
    THREE_SEGMENTS;

    Model with(Set<Rule> rules) {
      return switch (this) {
        case TAIL -> new Tail(rules, 1, 1);
        case TWO_SEGMENTS -> new HandOver(rules, 2, 2);
        case THREE_SEGMENTS -> new HandOver(rules, 3, 2);
      };
    }
  }

  @ParameterizedTest
  @CsvSource({"TAIL, 2", "TWO_SEGMENTS, 2", "THREE_SEGMENTS, 2"})
  void theRulesOutlastAFewCuts(Part part, int cuts) {
    assertThat(new Search(part.with(ALL)).run(cuts)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "BEGIN_MARK,            TAIL,           DURABLE, 1",
    "COMMIT_MARK,           TAIL,           DURABLE, 1",
    "FOLLOWED_BATCH_COUNTS, TAIL,           DURABLE, 1",
    "WHOLE_BATCHES,         TAIL,           ATOMIC,  1",
    "SEAL,                  TAIL,           SETTLED, 1",
    "RECOVERY_CHECKPOINT,   TAIL,           SETTLED, 1",
    "SKIP_DEBRIS,           TAIL,           DURABLE, 1",
    "SLOT_FIRST,            TAIL,           DURABLE, 1",
    "LATER_SLOT_TEARS,      TAIL,           DURABLE, 1",
    "TORN_BATCH_IS_NO_LOSS, TAIL,           DURABLE, 2",
    "LABEL_PROVES_ERASE,    TWO_SEGMENTS,   DURABLE, 1",
    "TAKEN_WITHOUT_LABEL,   TWO_SEGMENTS,   DURABLE, 3",
    "OPENED_IS_NOT_FREE,    TWO_SEGMENTS,   DURABLE, 3",
    "TAKEN_MARK,            TWO_SEGMENTS,   DURABLE, 1",
    "SPOILED_LIES_FIRST,    TWO_SEGMENTS,   DURABLE, 2",
    "NO_LABEL_NO_TRUST,     TWO_SEGMENTS,   DURABLE, 2",
    "DOUBTED_NEEDS_PROOF,   TWO_SEGMENTS,   DURABLE, 2",
    "OPENED_MARK,           THREE_SEGMENTS, DURABLE, 1",
    "MOUNT_CONFIRMS,        TWO_SEGMENTS,   DURABLE, 1",
    "CANCEL,                TWO_SEGMENTS,   DURABLE, 2",
    "CANCELLED_STAYS_SHUT,  THREE_SEGMENTS, DURABLE, 2",
    "SPOIL,                 TWO_SEGMENTS,   DURABLE, 2",
    "LATCH_TRIES,           THREE_SEGMENTS, DURABLE, 1",
    "PROVEN_COPY,           THREE_SEGMENTS, DURABLE, 1",
    "MOUNT_COMPLETES,       THREE_SEGMENTS, DURABLE, 1",
  })
  void eachRuleIsNeeded(Rule rule, Part part, Guarantee broken, int cuts) {
    Set<Rule> others = EnumSet.complementOf(EnumSet.of(rule));
    Violation found = new Search(part.with(others)).run(cuts).orElseThrow();
    assertThat(found.guarantee()).as("%s", found).isEqualTo(broken);
    assertThat(found.cuts()).as("%s", found).isEqualTo(cuts);
  }

  @Test
  @Tag("campaign")
  void theTailOutlastsMoreCutsAndMoreChanges() {
    assertThat(new Search(new Tail(ALL, 1, 1)).run(3)).isEmpty();
    assertThat(new Search(new Tail(ALL, 2, 1)).run(2)).isEmpty();
  }

  /** Each of the cuts must hit one particular mark or erase. The sequence is printed. */
  @ParameterizedTest
  @Tag("campaign")
  @CsvSource({"TWO_SEGMENTS, 4", "THREE_SEGMENTS, 3"})
  void theHandOverHasItsLimit(Part part, int cuts) {
    Violation found = new Search(part.with(ALL)).run(cuts).orElseThrow();
    System.out.println(found);
    assertThat(found.cuts()).as("%s", found).isEqualTo(cuts);
  }
}
