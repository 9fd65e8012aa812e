package dev.norkit.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.powercut.CutArbitraries;
import dev.norkit.powercut.Operation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The listings on the pages about C. {@code .ci/examples} runs their commands. */
class ManualTest {
  private static final Path ROOT = Path.of("../..");
  private static final Path EXAMPLE = ROOT.resolve("examples/spi-driver");

  @Provide
  Arbitrary<List<Operation<Boot, byte[]>>> steps() {
    return CutArbitraries.sequences(Arbitraries.integers().between(0, 99).map(Firmware::step));
  }

  @Property(tries = 1, seed = "1")
  void ownDriverSurvivesAndMakesNoMistake(@ForAll("steps") List<Operation<Boot, byte[]>> steps)
      throws IOException {
    Toolchain.assume();
    Firmware code = Firmware.compile(EXAMPLE.resolve("test.c"), EXAMPLE.resolve("driver.c"));
    FlashChip chip = FlashChip.builder(Parts.any("W25Q32JV")).faults(FaultLevel.TORN).build();
    code.powerCuts(chip).check(Firmware.steps(3));
    assertThat(code.powerCuts(chip).budget(30).check(steps).mistakes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "c.md, java, bench/firmware/src/test/java/dev/norkit/firmware/ManualTest.java",
    "c.md, c, examples/eeprom/test.c",
    "c-library.md, c, examples/library/port.c",
    "c-library.md, toml, examples/library/product.toml"
  })
  void listingsAreCodeThatIsRun(String page, String language, String file) throws IOException {
    String source = Files.readString(ROOT.resolve(file)).replaceAll("\\s+", "");
    assertThat(
            Pattern.compile("(?s)```" + language + "\n(.*?)\n```")
                .matcher(Files.readString(ROOT.resolve("docs").resolve(page)))
                .results())
        .isNotEmpty()
        .allSatisfy(
            listing -> assertThat(source).contains(listing.group(1).replaceAll("\\s+", "")));
  }
}
