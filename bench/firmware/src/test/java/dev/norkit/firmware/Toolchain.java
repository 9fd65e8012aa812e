package dev.norkit.firmware;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.norkit.chip.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Builds the tests' C, once, and skips a test if there is no compiler, except in CI. */
public final class Toolchain {
  private static final Map<String, Firmware> BUILT = new HashMap<>();

  private Toolchain() {}

  static Path source(String name) {
    return Path.of("src/test/c", name);
  }

  static Firmware build(String name) {
    try {
      if (!BUILT.containsKey(name)) {
        BUILT.put(name, Firmware.compile(source(name)));
      }
      return BUILT.get(name);
    } catch (InputException e) {
      boolean missing = e.getMessage().contains("apt install");
      assumeFalse(missing && !"true".equals(System.getenv("CI")), e.getMessage());
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void assume() {
    build("fragile.c");
  }
}
