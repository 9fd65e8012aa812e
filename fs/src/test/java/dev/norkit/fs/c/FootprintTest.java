package dev.norkit.fs.c;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The reader's RAM on a Cortex-M4, from the compiler's frame sizes and its graph of calls. */
class FootprintTest {
  private static final Pattern FUNCTION = Pattern.compile("(\\w+):");
  private static final Pattern CALL = Pattern.compile("\\s+b[a-z.]*\\s+(\\w{4,})");
  private static final Pattern VARIABLE = Pattern.compile("\\s+\\.size\\s+callers_ram, (\\d+)");

  private final Map<String, Integer> frames = new HashMap<>();
  private final Map<String, Set<String>> calls = new HashMap<>();

  @Test
  void needsUnderOneKibAndNoLibrary(@TempDir Path scratch) throws Exception {
    Path assembly = scratch.resolve("footprint.s");
    Tools.compile(
        "clang",
        "--target=thumbv7em-none-eabi -Os -ffreestanding -fstack-usage -S src/test/c/footprint.c -o",
        assembly.toString());
    for (String line : Files.readAllLines(scratch.resolve("footprint.su"))) {
      String[] columns = line.substring(line.lastIndexOf(':') + 1).split("\t");
      assertThat(columns[2]).isEqualTo("static");
      frames.put(columns[0], Integer.parseInt(columns[1]));
    }
    int structs = readAssembly(assembly);
    int stack = frames.keySet().stream().mapToInt(this::deepest).max().orElseThrow();
    System.out.printf("C reader: %d B of structs, %d B of stack%n", structs, stack);

    assertThat(stack).isGreaterThan(frames.get("nkr_mount"));
    assertThat(structs + stack).isBetween(300, 1023);
    assertThat(calls.values().stream().flatMap(Set::stream))
        .allMatch(callee -> frames.containsKey(callee) || callee.startsWith("__aeabi_"));
  }

  /** Notes who calls whom, and returns the size of the caller's variables. */
  private int readAssembly(Path assembly) throws IOException {
    Set<String> callees = new HashSet<>();
    int structs = 0;
    for (String line : Files.readAllLines(assembly)) {
      Matcher function = FUNCTION.matcher(line);
      Matcher call = CALL.matcher(line);
      Matcher variable = VARIABLE.matcher(line);
      if (function.lookingAt()) {
        callees = calls.computeIfAbsent(function.group(1), name -> new HashSet<>());
      } else if (call.lookingAt()) {
        callees.add(call.group(1));
      } else if (variable.lookingAt()) {
        structs = Integer.parseInt(variable.group(1));
      }
    }
    return structs;
  }

  /** Recursion in the reader would overflow the stack here too. */
  private int deepest(String function) {
    return frames.getOrDefault(function, 0)
        + calls.getOrDefault(function, Set.of()).stream().mapToInt(this::deepest).max().orElse(0);
  }
}
