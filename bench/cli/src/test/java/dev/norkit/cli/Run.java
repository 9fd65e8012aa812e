package dev.norkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Arrays;

/** A command line run in this JVM, and what came of it. */
public record Run(int status, byte[] bytes, String err) {
  /** Arguments are turned into text, so paths and numbers can be passed as they are. */
  public static Run norkit(Object... args) {
    return withInput("", args);
  }

  public static Run withInput(String input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Norkit norkit =
        new Norkit(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            false);
    int status = norkit.run(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toByteArray(), err.toString(UTF_8));
  }

  public String out() {
    return new String(bytes, UTF_8);
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(bytes);
  }
}
