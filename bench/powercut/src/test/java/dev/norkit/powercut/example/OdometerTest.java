package dev.norkit.powercut.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.powercut.CutArbitraries;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Query;
import dev.norkit.powercut.Report;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** The walk-through in docs/power-cuts.md. Its code and its output must be what is here. */
class OdometerTest {
  private static final Path PAGE = Path.of("../../docs/power-cuts.md");
  private static final Path SOURCE =
      Path.of("src/test/java/dev/norkit/powercut/example/OdometerTest.java");

  interface Odometer {
    int km();

    void drive(int distance);
  }

  record InPlace(Flash flash) implements Odometer {
    public int km() {
      return Math.max(0, ByteBuffer.wrap(flash.read(0, 4)).getInt());
    }

    public void drive(int distance) {
      byte[] total = ByteBuffer.allocate(4).putInt(km() + distance).array();
      flash.erase(0);
      flash.program(0, total);
    }
  }

  record TwoBlocks(Flash flash) implements Odometer {
    public int km() {
      return Math.max(kmIn(0), kmIn(1));
    }

    public void drive(int distance) {
      int total = km() + distance;
      int older = kmIn(0) <= kmIn(1) ? 0 : 1;
      flash.erase(older);
      flash.program(start(older), ByteBuffer.allocate(8).putInt(total).putInt(crc(total)).array());
    }

    private int kmIn(int block) {
      ByteBuffer copy = ByteBuffer.wrap(flash.read(start(block), 8));
      int km = copy.getInt();
      return km > 0 && crc(km) == copy.getInt() ? km : 0;
    }

    private int start(int block) {
      return flash.geometry().blockStart(block);
    }

    private static int crc(int km) {
      CRC32 crc = new CRC32();
      crc.update(ByteBuffer.allocate(4).putInt(km).array());
      return (int) crc.getValue();
    }
  }

  static Operation<Odometer, Integer> drive(int distance) {
    return Operation.of("drive " + distance, car -> car.drive(distance), km -> km + distance);
  }

  static PowerCuts<Odometer, Integer> kit(Query<Flash, Odometer> mount, FaultLevel faults) {
    Chip chip = Chip.builder(Parts.named("M29W800AB")).faults(faults).build();
    return PowerCuts.on(chip, mount, Odometer::km).partition(0x4000, 0x4000);
  }

  static final List<Operation<Odometer, Integer>> TRIP = List.of(drive(12), drive(30), drive(5));

  @Test
  void inPlaceFailsAsShown() throws IOException {
    Throwable failure =
        catchThrowable(
            () -> {
              kit(InPlace::new, FaultLevel.TORN).check(TRIP);
            });
    assertThat(blocks("text")).contains(failure.getMessage());
    Report again = kit(InPlace::new, FaultLevel.TORN).replay(TRIP, "s1-12-ec5f");
    assertThat(again.failures()).isOne();
  }

  @Test
  void twoBlocksPassAsShown() throws IOException {
    Report report = kit(TwoBlocks::new, FaultLevel.TORN).depth(1).check(TRIP);
    assertThat(blocks("text")).contains(report.toString());
  }

  @Test
  void twoBlocksFailWithWeakBitsAsShown() throws IOException {
    Report report = kit(TwoBlocks::new, FaultLevel.UNSTABLE).sweep(TRIP);
    assertThat(blocks("text")).contains(report.firstFailure().orElseThrow().story());
  }

  @Provide
  Arbitrary<List<Operation<Odometer, Integer>>> trips() {
    return CutArbitraries.sequences(Arbitraries.integers().between(1, 500).map(km -> drive(km)));
  }

  @Property(tries = 10, seed = "1")
  void survivesAnyTrip(@ForAll("trips") List<Operation<Odometer, Integer>> trip) {
    kit(TwoBlocks::new, FaultLevel.TORN).budget(200).check(trip);
  }

  @Test
  void everyListingIsCodeOfThisClass() throws IOException {
    String source = Files.readString(SOURCE).replaceAll("\\s+", "");
    assertThat(blocks("java"))
        .isNotEmpty()
        .allSatisfy(listing -> assertThat(source).contains(listing.replaceAll("\\s+", "")));
  }

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)\n```")
        .matcher(Files.readString(PAGE))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
