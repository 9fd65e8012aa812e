package dev.norkit.firmware;

import dev.norkit.firmware.internal.host.ThreadWitness;
import dev.norkit.powercut.Witness;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Answers the kit's questions about C. */
final class CWitness implements Witness {
  private static final int MAX_CAUSES = 16;

  @Override
  public void pause(Consumer<Supplier<String>> detour) {
    ThreadWitness.current().pause(detour);
  }

  @Override
  public Optional<Fault> explain(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .filter(FirmwareException.class::isInstance)
        .map(cause -> ((FirmwareException) cause).fault())
        .findFirst();
  }

  @Override
  public String printed() {
    return ThreadWitness.current().printed();
  }

  @Override
  public long workNanos() {
    return ThreadWitness.current().workNanos();
  }
}
