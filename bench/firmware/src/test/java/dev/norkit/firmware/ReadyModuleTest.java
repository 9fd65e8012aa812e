package dev.norkit.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FlashChip;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Modules that norkit did not compile. */
class ReadyModuleTest {
  private final FlashChip chip = FlashChip.of(Parts.any("M29F200B"));

  @TempDir Path directory;

  /** Has one function, which returns 0 less what its one import returns. */
  private static byte[] module(String imported, String exported) {
    return HexFormat.of()
        .parseHex(
            "0061736d01000000"
                + ("01" + sized("016000017f"))
                + ("02" + sized("01" + name("env") + name(imported) + "0000"))
                + ("03" + sized("0100"))
                + ("05" + sized("010001"))
                + ("07" + sized("01" + name(exported) + "0001"))
                + ("0a" + sized("01" + sized("00410010006b0b"))));
  }

  private static String name(String text) {
    return sized(HexFormat.of().formatHex(text.getBytes(UTF_8)));
  }

  private static String sized(String hex) {
    return "%02x".formatted(hex.length() / 2) + hex;
  }

  private Firmware load(byte[] wasm) throws IOException {
    return Firmware.load(Files.write(directory.resolve("code.wasm"), wasm));
  }

  @Test
  void runsWithNoCompiler() throws IOException {
    Boot boot = load(module("nk_size", "nk_mount")).boot(chip);
    assertThatThrownBy(boot::mount).hasMessage("nk_mount returned -262144");
  }

  @ParameterizedTest
  @CsvSource({
    "nk_sise, nk_mount, did you mean \"nk_size\"",
    "nk_read, nk_mount, imports nk_read with the wrong type",
    "nk_size, nk_step, defines nk_step with the wrong type",
    "nk_size, main, does not define nk_mount"
  })
  void oneThatDoesNotFitTheHeaderIsRefusedByName(String imported, String exported, String why) {
    assertThatThrownBy(() -> load(module(imported, exported)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("code.wasm", why);
  }

  @Test
  void damagedOneIsRefusedOrLoads() throws IOException {
    byte[] sound = module("nk_size", "nk_mount");
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 100; i++) {
      byte[] damaged =
          Arrays.copyOf(sound, i % 4 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      try {
        assertThat(load(damaged).provides("nk_mount")).isTrue();
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("code.wasm");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(75);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-gdwarf-5", "-g0"})
  void buildFromTheManualsCommandLineHasNamesAndAnyLinesThatItWasGiven(String debug)
      throws Exception {
    Toolchain.assume();
    Files.writeString(directory.resolve("norkit.h"), Firmware.header());
    Path wasm = directory.resolve("own.wasm");
    String sdk = System.getenv("WASI_SDK_PATH");
    String clang =
        System.getenv().getOrDefault("NORKIT_CLANG", sdk == null ? "clang" : sdk + "/bin/clang");
    List<String> command =
        List.of(
            clang,
            "--target=wasm32-wasi",
            "-mexec-model=reactor",
            "-O0",
            debug,
            "-I" + directory,
            Toolchain.source("fragile.c").toString(),
            "-o",
            wasm.toString());
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    chip.load(0, new byte[2]);
    assertThatThrownBy(() -> Firmware.load(wasm).boot(chip).mount())
        .hasMessageContainingAll(
            "Assertion failed: pair[0] == pair[1]",
            debug.equals("-g0") ? "at recover\n" : "at recover (fragile.c:10)");
  }
}
