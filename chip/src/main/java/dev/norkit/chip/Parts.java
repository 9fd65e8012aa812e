package dev.norkit.chip;

import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.text.Names;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The built-in parts. {@link #all}, {@link #find} and {@link #named} know the ten parallel ones;
 * {@link #every}, {@link #findAny} and {@link #any} know SPI and microcontroller flash too.
 */
public final class Parts {
  private static final int KIB = 1024;

  private static final List<Part> ALL =
      Stream.of(m29w800a(), m29w320d(), m29f200(), mx29lv800(), en29f800())
          .flatMap(List::stream)
          .toList();

  private static final List<FlashPart> EVERY =
      Stream.of(ALL, SpiParts.all(), McuParts.all()).<FlashPart>flatMap(List::stream).toList();

  private Parts() {}

  /** The parallel parts: five kinds, each with the boot blocks at the top or at the bottom. */
  public static List<Part> all() {
    return ALL;
  }

  /** The parallel part of that name, in any letter case. */
  public static Optional<Part> find(String name) {
    return findAny(name).filter(Part.class::isInstance).map(Part.class::cast);
  }

  /**
   * The parallel part of that name, in any letter case.
   *
   * @throws InputException suggesting the nearest name, if there is none
   */
  public static Part named(String name) {
    return ofKind(name, Part.class, "a parallel part");
  }

  /** The built-in parts of all families. Later releases may add to them. */
  public static List<FlashPart> every() {
    return EVERY;
  }

  /** The part of any family that has that name, in any letter case. */
  public static Optional<FlashPart> findAny(String name) {
    List<String> names = names(FlashPart.class);
    return Names.match(name, names).map(known -> EVERY.get(names.indexOf(known)));
  }

  /**
   * The part of any family that has that name, in any letter case.
   *
   * @throws InputException suggesting the nearest name, if there is none
   */
  public static FlashPart any(String name) {
    return ofKind(name, FlashPart.class, "a part");
  }

  /** As {@link #any}, for a part that must be SPI NOR. */
  public static SpiPart spi(String name) {
    return ofKind(name, SpiPart.class, "an SPI part");
  }

  /** As {@link #any}, for a part that must be a microcontroller's flash. */
  public static McuPart mcu(String name) {
    return ofKind(name, McuPart.class, "a microcontroller");
  }

  private static <P extends FlashPart> P ofKind(String name, Class<P> kind, String wanted) {
    FlashPart part =
        findAny(name)
            .orElseThrow(() -> new InputException(Names.unknown("part", name, names(kind))));
    if (!kind.isInstance(part)) {
      throw new InputException(
          part.name() + " is not " + wanted + "; use one of " + String.join(", ", names(kind)));
    }
    return kind.cast(part);
  }

  private static List<String> names(Class<? extends FlashPart> kind) {
    return EVERY.stream().filter(kind::isInstance).map(FlashPart::name).toList();
  }

  private static List<Part> m29w800a() {
    PartBuilder family =
        family("M29W800A", 0x20, Feature.SECURITY_AREA)
            .dialect(Part.Dialect.EARLY_ST)
            .speedGrades(List.of(80, 90, 100, 120))
            .programTime(micros(10, 2400))
            .eraseTime(millis(1500, 15_000))
            .chipEraseTime(millis(15_000, 60_000))
            .currents(new Currents(3.3, 4.5, 6e6, 20, 20, 0.030, 0.030))
            .suspendLatency(micros(15, 15));
    return topAndBottom(family, 19, 0x00D7, 0x005B);
  }

  private static List<Part> m29w320d() {
    PartBuilder family =
        family(
                "M29W320D",
                0x20,
                Feature.CFI,
                Feature.UNLOCK_BYPASS,
                Feature.ACCELERATED_PROGRAM,
                Feature.WRITE_PROTECT,
                Feature.COMMANDS_IN_SUSPEND,
                Feature.AUTOSELECT_UNTIL_RESET)
            .speedGrades(List.of(70, 90))
            .programTime(micros(10, 200))
            .acceleratedProgramTime(micros(8, 150))
            .eraseTime(millis(800, 6000))
            .chipEraseTime(millis(40_000, 200_000))
            .currents(new Currents(3.3, 5, 6e6, 20, 20, 0.035, 0.035))
            .suspendLatency(micros(15, 25));
    return topAndBottom(family, 67, 0x22CA, 0x22CB);
  }

  private static List<Part> m29f200() {
    PartBuilder family =
        family("M29F200", 0x20, Feature.RESET_ABORTS_ERASE)
            .unlock(0x5555, 0x2AAA)
            .decodedAddressBits(15)
            .dialect(Part.Dialect.EARLY_ST)
            .speedGrades(List.of(55, 70, 90, 120))
            .programTime(Width.X8, micros(11, 2400))
            .programTime(Width.X16, micros(20, 2400))
            .eraseTime(millis(1000, 15_000))
            .eraseTime(8 * KIB, millis(500, 15_000))
            .eraseTime(16 * KIB, millis(600, 15_000))
            .eraseTime(32 * KIB, millis(900, 15_000))
            .chipEraseTime(millis(2400, 30_000))
            .currents(new Currents(5, 20, 6e6, 20, 20, 0.100, 0.100))
            .eraseWindowNanos(80_000)
            .suspendLatency(micros(15, 15));
    return topAndBottom(family, 7, 0x00D3, 0x00D4);
  }

  private static List<Part> mx29lv800() {
    PartBuilder family =
        family("MX29LV800", 0xC2, Feature.AUTOSELECT_UNTIL_RESET, Feature.SILENT_OVERPROGRAM)
            .dialect(Part.Dialect.MACRONIX)
            .speedGrades(List.of(70, 90))
            .programTime(Width.X8, micros(9, 300))
            .programTime(Width.X16, micros(11, 360))
            .eraseTime(millis(700, 15_000))
            .chipEraseTime(millis(14_000, 285_000))
            .currents(new Currents(3.3, 7, 5e6, 15, 15, 0.0002, 0.0002));
    return topAndBottom(family, 19, 0x22DA, 0x225B);
  }

  private static List<Part> en29f800() {
    PartBuilder family =
        family("EN29F800", 0x1C, Feature.AUTOSELECT_UNTIL_RESET, Feature.CONTINUATION_ID)
            .dialect(Part.Dialect.EON)
            .speedGrades(List.of(45, 55, 70, 90))
            .programTime(micros(7, 300))
            .eraseTime(millis(1000, 8000))
            .chipEraseTime(millis(19_000, 35_000))
            .currents(new Currents(5, 28, 5e6, 30, 30, 0.0003, 0.0003))
            .eraseWindowNanos(0);
    return topAndBottom(family, 19, 0x2289, 0x228A);
  }

  private static PartBuilder family(String name, int makerId, Feature... features) {
    PartBuilder family = Part.builder(name).makerId(makerId);
    Collections.addAll(family.features, features);
    return family;
  }

  private static List<Part> topAndBottom(PartBuilder family, int blocks, int topId, int bottomId) {
    int[] boot = {16 * KIB, 8 * KIB, 8 * KIB, 32 * KIB};
    int[] top = new int[blocks];
    int[] bottom = new int[blocks];
    for (int block = 0; block < blocks; block++) {
      bottom[block] = block < boot.length ? boot[block] : 64 * KIB;
      top[blocks - 1 - block] = bottom[block];
    }
    String name = family.name;
    return List.of(
        family.name(name + "T").deviceId(topId).geometry(Geometry.of(top)).build(),
        family.name(name + "B").deviceId(bottomId).geometry(Geometry.of(bottom)).build());
  }

  static Time micros(long typical, long max) {
    return new Time(typical * 1000, max * 1000);
  }

  static Time millis(long typical, long max) {
    return micros(typical * 1000, max * 1000);
  }
}
