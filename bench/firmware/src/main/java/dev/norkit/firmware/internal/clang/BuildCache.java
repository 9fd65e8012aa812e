package dev.norkit.firmware.internal.clang;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Built programs by their key, each followed by its CRC. It only saves time, so a cache that is
 * damaged or cannot be written acts like an empty one.
 */
final class BuildCache {
  private static final int MAX_ENTRIES = 200;
  private static final String SUFFIX = ".build";

  private final Path directory;

  BuildCache(Map<String, String> environment) {
    String named = environment.getOrDefault("NORKIT_CACHE", "");
    String xdg = environment.getOrDefault("XDG_CACHE_HOME", "");
    Path caches = xdg.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(xdg);
    this.directory = named.isEmpty() ? caches.resolve("norkit") : Path.of(named);
  }

  Optional<byte[]> find(String key) {
    try {
      byte[] entry = Files.readAllBytes(directory.resolve(key + SUFFIX));
      byte[] wasm = Arrays.copyOf(entry, Math.max(0, entry.length - Long.BYTES));
      return Optional.of(wasm).filter(w -> w.length > 0 && Arrays.equals(sealed(w), entry));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  void keep(String key, byte[] wasm) {
    try {
      Path draft = Files.createTempFile(Files.createDirectories(directory), key, SUFFIX);
      Files.write(draft, sealed(wasm));
      Files.move(draft, directory.resolve(key + SUFFIX), StandardCopyOption.ATOMIC_MOVE);
      dropOldest();
    } catch (IOException e) {
      // The next run compiles again.
    }
  }

  private void dropOldest() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      Comparator<Path> byAge = Comparator.comparingLong(file -> -file.toFile().lastModified());
      for (Path file : files.filter(BuildCache::isEntry).sorted(byAge).skip(MAX_ENTRIES).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static boolean isEntry(Path file) {
    return String.valueOf(file.getFileName()).matches("\\p{XDigit}{64,}\\" + SUFFIX);
  }

  private static byte[] sealed(byte[] wasm) {
    CRC32 crc = new CRC32();
    crc.update(wasm);
    return ByteBuffer.allocate(wasm.length + Long.BYTES).put(wasm).putLong(crc.getValue()).array();
  }
}
