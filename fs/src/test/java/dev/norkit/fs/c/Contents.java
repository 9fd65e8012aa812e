package dev.norkit.fs.c;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.fs.FileInfo;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.Store;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the Java store finds in a volume, by path, in the words of {@code questions.c}. */
final class Contents {
  static final String ABSENT = "-2";
  private static final int EDGE_BYTES = 65536;

  private Contents() {}

  static Map<String, String> of(Store store) {
    Map<String, String> contents = new TreeMap<>();
    contents.put("", directory(store.keys().stream().map(key -> hex(key) + "=" + store.size(key))));
    for (String key : store.keys()) {
      contents.put(key, file(store.size(key), (at, to) -> store.read(key, at, to, 0, to.length)));
    }
    return contents;
  }

  static Map<String, String> of(FlashFs fs) {
    Map<String, String> contents = new TreeMap<>();
    walk(fs, "", contents);
    return contents;
  }

  private static void walk(FlashFs fs, String directory, Map<String, String> contents) {
    var entries = fs.list(directory + "/".repeat(directory.isEmpty() ? 1 : 0));
    contents.put(directory, directory(entries.stream().map(Contents::entry)));
    for (FileInfo entry : entries) {
      String path = directory + "/" + entry.name();
      if (entry.isDirectory()) {
        walk(fs, path, contents);
        continue;
      }
      try (FlashFile file = fs.open(path)) {
        BiConsumer<Integer, byte[]> read =
            (at, to) -> {
              file.seek(at);
              file.read(to, 0, to.length);
            };
        contents.put(path, file((int) entry.size(), read));
      }
    }
  }

  private static String entry(FileInfo entry) {
    return hex(entry.name()) + (entry.isDirectory() ? "/" : "=" + entry.size());
  }

  private static String hex(String name) {
    return HexFormat.of().formatHex(name.getBytes(UTF_8));
  }

  private static String directory(Stream<String> entries) {
    return Stream.concat(Stream.of("directory"), entries.sorted()).collect(Collectors.joining(" "));
  }

  private static String file(int size, BiConsumer<Integer, byte[]> read) {
    int hash = 0;
    int front = Math.min(size, EDGE_BYTES);
    for (int at : new int[] {0, Math.max(front, size - EDGE_BYTES)}) {
      byte[] bytes = new byte[at == 0 ? front : size - at];
      read.accept(at, bytes);
      for (byte b : bytes) {
        hash = (hash ^ (b & 0xFF)) * 16777619;
      }
    }
    return "file " + size + " " + Integer.toHexString(hash);
  }
}
