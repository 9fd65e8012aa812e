package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.firmware.Boot;
import dev.norkit.firmware.Firmware;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import dev.norkit.wear.CutLab;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A test in C to cut. */
final class TestCuts implements CutTarget {
  /** The fault level, the number of steps, and the kit's token, which starts with the seed. */
  private static final Pattern TOKEN =
      Pattern.compile("(clean|torn|unstable|harsh)-([1-9]\\d{0,5})-(s([0-9a-f]{1,16})(?:-.*)?)");

  /** What a token brings beside its case. */
  record Stretch(FaultLevel faults, int steps, long seed) {
    static Stretch of(String token) {
      Matcher parts = parse(token);
      return new Stretch(
          FaultLevel.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
          Integer.parseInt(parts.group(2)),
          Long.parseUnsignedLong(parts.group(4), 16));
    }

    String level() {
      return faults.name().toLowerCase(Locale.ROOT);
    }
  }

  private final List<String> files;
  private final TestOptions options;
  private final TestOptions.Place place;
  private final Stretch stretch;
  private final PowerCuts<Boot, byte[]> kit;
  private final List<Operation<Boot, byte[]>> steps;

  TestCuts(List<String> files, TestOptions options, Stretch stretch) throws IOException {
    this.files = files;
    this.options = options;
    this.place = options.place();
    this.stretch = stretch;
    FlashChip chip =
        FlashChip.builder(place.part())
            .faults(stretch.faults())
            .seed(stretch.seed())
            .suspendStarvation(true)
            .build();
    this.kit =
        options
            .build(files)
            .powerCuts(chip)
            .partition(place.offset(), place.sizeBytes())
            .seed(stretch.seed());
    this.steps = Firmware.steps(stretch.steps());
  }

  private static Matcher parse(String token) {
    Matcher parts = TOKEN.matcher(Names.trim(token).toLowerCase(Locale.ROOT));
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > CutLab.MAX_OPERATIONS) {
      throw new InputException(
          Names.quote(token) + " is not a replay token; one looks like torn-5-s1-208-c3f0");
    }
    return parts;
  }

  @Override
  public String describe() {
    return Names.printable(
        String.format(
            Locale.ROOT,
            "%s on %s of %s, faults %s: %,d %s.",
            files.get(0),
            Sizes.format(place.sizeBytes()),
            place.part().name(),
            stretch.level(),
            stretch.steps(),
            stretch.steps() == 1 ? "step" : "steps"));
  }

  @Override
  public long usualBudget() {
    return kit.cutsIn(PowerCuts.USUAL_EFFORT, steps);
  }

  @Override
  public Report sweep(Options settings) {
    return settings.applyTo(kit).sweep(steps);
  }

  @Override
  public Report replay(String token) {
    return kit.replay(steps, parse(token).group(3));
  }

  @Override
  public Optional<Report.Failure> firstFailure(Report report) {
    return report.firstFailure().map(this::withOwnToken);
  }

  @Override
  public List<Report.Kind> kinds(Report report) {
    return report.kinds().stream()
        .map(kind -> new Report.Kind(kind.name(), kind.count(), withOwnToken(kind.example())))
        .toList();
  }

  private Report.Failure withOwnToken(Report.Failure failure) {
    return new Report.Failure(
        stretch.level() + "-" + stretch.steps() + "-" + failure.replay(), failure.story());
  }

  @Override
  public List<String> replayWords() {
    return Stream.concat(files.stream(), options.words().stream()).toList();
  }
}
