package dev.norkit.fs.c;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs a C compiler, with warnings as errors. A test is skipped without it, except in CI. */
final class Tools {
  private static final String STRICT =
      "-std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Wcast-qual -Wundef -Wvla -Werror"
          + " -Isrc/main/c";

  private Tools() {}

  static void compile(String compiler, String flags, String... files)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of((STRICT + " " + flags).split(" ")));
    command.add(0, compiler);
    command.addAll(List.of(files));
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      assumeTrue("true".equals(System.getenv("CI")), compiler + " is not installed");
      throw e;
    }
    String messages = new String(process.getInputStream().readAllBytes(), UTF_8);
    int status = process.waitFor();
    boolean lacksSanitizers = messages.matches("(?s).*cannot find .*(asan|ubsan).*");
    assumeTrue(!lacksSanitizers || "true".equals(System.getenv("CI")), messages);
    assertThat(status).as(messages).isZero();
  }
}
