package dev.norkit.powercut;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;
import net.jqwik.api.arbitraries.ListArbitrary;

/** Chips, workloads and cuts for jqwik properties. Each shrinks towards the simplest. */
public final class CutArbitraries {
  private static final int OPERATIONS_PER_REBOOT = 9;
  private static final int MAX_POSITION = 1 << 24;

  private CutArbitraries() {}

  /** The real parts. */
  public static Arbitrary<Part> parts() {
    return Arbitraries.of(Parts.all());
  }

  /** {@linkplain TinyPart Tiny parts} with blocks of one, two or four times the given size. */
  public static Arbitrary<Part> tinyParts(int minBlocks, int maxBlocks, int blockBytes) {
    return Arbitraries.of(blockBytes, 2 * blockBytes, 4 * blockBytes)
        .list()
        .ofMinSize(minBlocks)
        .ofMaxSize(maxBlocks)
        .map(sizes -> TinyPart.of(Geometry.of(sizes.stream().mapToInt(size -> size).toArray())));
  }

  /** Blank chips of the given parts, in both widths. */
  public static Arbitrary<Chip> chips(Arbitrary<Part> parts, FaultLevel faults) {
    return Combinators.combine(parts, Arbitraries.of(Width.X16, Width.X8))
        .as((part, width) -> Chip.builder(part).width(width).faults(faults).build());
  }

  /** Workloads of 1 to 30 steps, of which about a tenth are reboots. */
  public static <S, V> ListArbitrary<Operation<S, V>> sequences(
      Arbitrary<Operation<S, V>> operations) {
    Arbitrary<Operation<S, V>> reboots = Arbitraries.just(Operation.reboot());
    return Arbitraries.frequencyOf(
            List.of(Tuple.of(OPERATIONS_PER_REBOOT, operations), Tuple.of(1, reboots)))
        .list()
        .ofMinSize(1)
        .ofMaxSize(30);
  }

  /** Cuts for {@link PowerCuts#check(List, Cut)}, each followed by up to {@code depth} more. */
  public static Arbitrary<Cut> cuts(int depth) {
    Arbitrary<List<Integer>> positions =
        Arbitraries.integers()
            .between(0, MAX_POSITION)
            .withDistribution(RandomDistribution.uniform())
            .list()
            .ofMinSize(1)
            .ofMaxSize(depth + 1);
    return Combinators.combine(positions, Arbitraries.longs().greaterOrEqual(0)).as(Cut::new);
  }
}
