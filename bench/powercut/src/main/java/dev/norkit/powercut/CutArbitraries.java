package dev.norkit.powercut;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ExhaustiveGenerator;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;
import net.jqwik.api.arbitraries.ArbitraryDecorator;
import net.jqwik.api.arbitraries.ListArbitrary;

/** Chips, workloads and cuts for jqwik properties. Each shrinks towards the simplest. */
public final class CutArbitraries {
  private static final int OPERATIONS_PER_REBOOT = 9;
  private static final int MAX_POSITION = 1 << 24;

  private CutArbitraries() {}

  /** The real parts of all families. */
  public static Arbitrary<FlashPart> anyParts() {
    return Arbitraries.of(Parts.every());
  }

  /** The real parallel parts. */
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

  /** Blank chips of parts of any family. Each try gets a new one, as with {@link #chips}. */
  public static Arbitrary<FlashChip> anyChips(
      Arbitrary<? extends FlashPart> parts, FaultLevel faults) {
    return new Fresh<>(parts.map(part -> FlashChip.builder(part).faults(faults).build()));
  }

  /**
   * Blank parallel chips of the given parts, in both widths. Each try gets a new one, unless the
   * property insists on {@code GenerationMode.EXHAUSTIVE}, in which jqwik shares values among
   * tries.
   */
  public static Arbitrary<Chip> chips(Arbitrary<Part> parts, FaultLevel faults) {
    return new Fresh<>(
        Combinators.combine(parts, Arbitraries.of(Width.X16, Width.X8))
            .as((part, width) -> Chip.builder(part).width(width).faults(faults).build()));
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

  /** Keeps jqwik from choosing to enumerate, when one value would serve many tries. */
  private static final class Fresh<T> extends ArbitraryDecorator<T> {
    private final Arbitrary<T> values;

    Fresh(Arbitrary<T> values) {
      this.values = values;
    }

    @Override
    protected Arbitrary<T> arbitrary() {
      return values;
    }

    @Override
    public Optional<ExhaustiveGenerator<T>> exhaustive(long maxSamples) {
      boolean insisted = maxSamples >= ExhaustiveGenerator.MAXIMUM_SAMPLES_TO_GENERATE;
      return insisted ? values.exhaustive(maxSamples) : Optional.empty();
    }
  }
}
