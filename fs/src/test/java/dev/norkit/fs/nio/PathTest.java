package dev.norkit.fs.nio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.fs.FlashFs;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths and globs are checked against the JDK's own Unix filesystem. */
class PathTest {
  private static final FileSystem HOST = FileSystems.getDefault();

  private static final List<String> PATHS =
      List.of(
          "", "/", ".", "..", "a", "/a", "a/b", "/a/b", "//a//b/", "b", "/a/b/c", "a/../b", "/../a",
          "../a", "./a/.", "/ab");

  private static final Map<String, BiFunction<Path, Path, Object>> OPERATIONS =
      Map.of(
          "parts",
              (a, b) ->
                  Arrays.asList(
                      a,
                      a.getRoot(),
                      a.getParent(),
                      a.getFileName(),
                      a.getNameCount(),
                      a.normalize()),
          "subpath", (a, b) -> a.subpath(b.getNameCount() - 1, a.getNameCount()),
          "resolve", (a, b) -> List.of(a.resolve(b), a.resolveSibling(b)),
          "relativize", Path::relativize,
          "startsWith", Path::startsWith,
          "endsWith", Path::endsWith,
          "compare", (a, b) -> List.of(a.equals(b), Integer.signum(a.compareTo(b))));

  private final FileSystem flash =
      FlashFileSystem.of(FlashFs.format(Chip.of(Parts.named("M29F200B")).flash()));

  @Test
  void pathsWorkAsOnUnix() {
    assumeTrue(HOST.getSeparator().equals("/"), "needs a Unix host to compare with");
    OPERATIONS.forEach(
        (name, operation) -> {
          for (String a : PATHS) {
            for (String b : PATHS) {
              assertThat(result(() -> operation.apply(flash.getPath(a), flash.getPath(b))))
                  .as("%s of '%s' and '%s'", name, a, b)
                  .isEqualTo(result(() -> operation.apply(HOST.getPath(a), HOST.getPath(b))));
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "glob:*",
        "glob:**",
        "glob:*.txt",
        "glob:**.txt",
        "glob:a/?",
        "glob:{a,b*}",
        "glob:[a-c]",
        "glob:[!a]",
        "glob:[-a]",
        "glob:[a-]",
        "glob:[^a]",
        "glob:a[.-0]b",
        "glob:\\*",
        "glob:a+(b)",
        "glob:a,}",
        "glob:[*?\\]",
        "glob:[a&&b]",
        "glob:{a",
        "glob:{a,{b}}",
        "glob:[a",
        "glob:[c-a]",
        "glob:[/]",
        "glob:a\\",
        "regex:a.*",
        "GLOB:a",
        "grep:a",
        "a"
      })
  void globsMatchAsOnUnix(String pattern) {
    assumeTrue(HOST.getSeparator().equals("/"), "needs a Unix host to compare with");
    for (String name :
        List.of(
            "a", "b", "bc", "-", "^", "*", "\\", "&", "a/b", "a.b", "x.txt", "a/x.txt", "a+(b)",
            "a,}")) {
      assertThat(result(() -> flash.getPathMatcher(pattern).matches(flash.getPath(name))))
          .as(name)
          .isEqualTo(result(() -> HOST.getPathMatcher(pattern).matches(HOST.getPath(name))));
    }
  }

  @Test
  void anyNameSurvivesItsUri() {
    Path path = flash.getPath("/a b+c/50%41 #1?/é😀!/[x]");
    assertThat((Object) Path.of(path.toUri())).isEqualTo(path);
  }

  private static String result(Supplier<Object> operation) {
    try {
      return operation.get().toString();
    } catch (RuntimeException e) {
      return e.getClass().getSimpleName();
    }
  }
}
