package dev.norkit.powercut;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.FlashChip;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What {@link PowerCuts} was told. Only a fresh copy is ever changed. */
final class Settings<S, V> implements Cloneable {
  static final long UNLIMITED = Long.MAX_VALUE;

  final ChipState chip;
  final Query<Flash, S> mount;
  final Query<S, V> observe;
  int offset;
  int sizeBytes;
  Action<Flash> format = flash -> {};
  List<Operation<S, V>> setUp = List.of();
  @Nullable IntFunction<List<Operation<S, V>>> afterRecovery;
  Predicate<Exception> refusal = exception -> false;
  @Nullable Query<S, V> glance;
  Tolerance<V> tolerance = (old, next, found) -> false;
  Witness witness = new Witness() {};
  int boots = 2;
  int depth;
  long cutsPerRecovery = UNLIMITED;
  long budget = UNLIMITED;
  long seed = 1;
  int shard = 1;
  int shards = 1;
  int threads = Runtime.getRuntime().availableProcessors();
  Duration timeout = Duration.ofSeconds(10);
  BiConsumer<Long, Long> progress = (done, total) -> {};

  Settings(FlashChip chip, Query<Flash, S> mount, Query<S, V> observe) {
    this.chip = chip.snapshot();
    this.mount = mount;
    this.observe = observe;
    this.sizeBytes = chip.part().geometry().sizeBytes();
  }

  @SuppressWarnings("unchecked") // A clone has the type of its original.
  Settings<S, V> copy() {
    try {
      return (Settings<S, V>) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
