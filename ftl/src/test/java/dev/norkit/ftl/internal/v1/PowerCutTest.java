package dev.norkit.ftl.internal.v1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.powercut.Report;
import dev.norkit.powercut.Report.Place;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;

/** Random workloads on small volumes against a plain map, at fault level unstable. */
class PowerCutTest {
  private static final long CAMPAIGN_CUTS = 10_000_000;

  @Property(tries = 120, seed = "5", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void keepsEveryPromiseUnderCuts(@ForAll long seed) {
    Trial trial = new Trial(seed, 20);
    Report report =
        trial.cuts().depth(Math.floorMod(seed, 3), 3).budget(200).check(trial.operations);

    happens("collection", trial.uncut.collectionBytes() > 0);
    happens("levelling", trial.uncut.levellingBytes() > 0);
    happens("retirement", !trial.uncut.retiredBlocks().isEmpty());
    happens("a refusal", report.refusedOperations() > 0);
    for (Place place : Place.values()) {
      happens("a cut in " + place, report.cuts(place) > 0);
    }
  }

  private static void happens(String what, boolean did) {
    Statistics.label(what).collect(did).coverage(seen -> seen.check(true).count(n -> n > 0));
  }

  @Property(tries = 12, seed = "6", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void survivesBootLoops(@ForAll long seed) {
    Trial trial = new Trial(seed, 8);
    assertThat(trial.cuts().budget(400).bootLoops(trial.operations, 40).assertPassed().cuts())
        .isPositive();
  }

  /** A quarter each: every single cut, two cuts deep, three deep, and boot loops. */
  @Property(tries = 1)
  @Tag("campaign")
  void tenMillionCuts() {
    Map<Place, Long> places = new EnumMap<>(Place.class);
    List<Integer> failed = new ArrayList<>();
    long cuts = 0;
    int seed = 0;
    while (cuts < CAMPAIGN_CUTS) {
      Trial trial = new Trial(++seed, 20);
      Report report =
          seed % 4 == 3
              ? trial.cuts().budget(5000).bootLoops(trial.operations, 50)
              : trial.cuts().depth(seed % 4, 4).budget(20_000).sweep(trial.operations);
      if (report.failures() > 0) {
        failed.add(seed);
        System.out.println(report.firstFailure().orElseThrow());
      }
      cuts += report.cuts();
      if (seed % 20 == 0) {
        System.out.println(cuts + " cuts so far");
      }
      for (Place place : Place.values()) {
        places.merge(place, report.cuts(place), Long::sum);
      }
    }
    System.out.println(cuts + " cuts in " + seed + " workloads: " + places);
    assertThat(failed).as("the seeds of the workloads that failed").isEmpty();
    assertThat(places.values()).allMatch(count -> count > 0);
  }
}
