package dev.norkit.firmware.internal.clang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import dev.norkit.firmware.Toolchain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BuildTest {
  private final Map<String, String> environment = new HashMap<>(System.getenv());

  @TempDir Path directory;
  @TempDir Path cache;

  private byte[] build(String text, String... defines) throws IOException {
    environment.put("NORKIT_CACHE", cache.toString());
    Path file = Files.writeString(directory.resolve("my $code; 1.c"), text);
    return Build.of(new Sources(List.of(file), List.of(directory), List.of(defines)), environment);
  }

  private List<Path> entries() throws IOException {
    try (Stream<Path> files = Files.list(cache)) {
      return files.toList();
    }
  }

  @Test
  void cacheServesUntilAHeaderChangesAndOutlivesDamage() throws IOException {
    Toolchain.assume();
    String text = "#include <norkit.h>\n#include <value.h>\nint nk_mount(void) { return VALUE; }";
    Files.writeString(directory.resolve("value.h"), "#define VALUE 1");
    byte[] first = build(text);
    Path entry = entries().get(0);
    Files.setLastModifiedTime(entry, FileTime.fromMillis(0));
    assertThat(build(text)).isEqualTo(first);
    assertThat(entries()).containsExactly(entry);
    assertThat(Files.getLastModifiedTime(entry).toMillis()).isZero();

    Files.write(entry, new byte[100]);
    assertThat(build(text)).startsWith(0, 97, 115, 109);
    Files.writeString(directory.resolve("value.h"), "#define VALUE 2");
    build(text);
    assertThat(entries()).hasSize(2);
  }

  @Test
  void errorsComeAsClangWroteThemAndAMacroStaysOneWord() {
    Toolchain.assume();
    assertThatThrownBy(() -> build("\n_Static_assert(0, TEXT);", "TEXT=\"a -o b $(c)\""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("my $code; 1.c:2:1: error: ", "a -o b $(c)", "1 error generated")
        .hasMessageNotContaining("warning");
  }

  @Test
  void functionThatIsNowhereDefinedIsNamed() {
    Toolchain.assume();
    assertThatThrownBy(() -> build("int hal_init(void); int nk_mount(void) { return hal_init(); }"))
        .hasMessageContaining("undefined symbol: hal_init");
  }

  @Test
  void missingCompilerGetsOneLineOfAdvice() {
    environment.put("NORKIT_CLANG", directory.resolve("no-clang").toString());
    assertThatThrownBy(() -> build(""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("apt install clang lld wasi-libc", "macOS", "Windows")
        .hasMessageNotContaining("\n");
  }

  @Test
  void soDoesOneThatCannotBuildEvenATrivialProgram() {
    environment.put(
        "NORKIT_CLANG", Path.of(System.getProperty("java.home"), "bin", "java").toString());
    assertThatThrownBy(() -> build(""))
        .hasMessageContainingAll("cannot build for wasm32-wasi", "apt install")
        .hasMessageNotContaining("\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-o", "@words", "A B", "A=1\n#error", ""})
  void whatIsNoMacroIsRefused(String define) {
    assertThatThrownBy(() -> build("", define)).hasMessageContaining("is not a macro");
  }

  @ParameterizedTest
  @ValueSource(strings = {"@words.c", "-o.c", "library.a"})
  void fileThatClangWouldNotTakeForCIsRefused(String name) throws IOException {
    List<Path> files = List.of(Files.createFile(directory.resolve(name)));
    assertThatThrownBy(() -> new Sources(files, List.of(), List.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(name);
  }
}
