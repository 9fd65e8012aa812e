package dev.norkit.cli.internal.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.InputException;
import dev.norkit.chip.image.LockedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file that {@code --html} names. Making one checks it, before a long run has been spent. */
record PageFile(Path path) {
  PageFile {
    Path directory = path.toAbsolutePath().getParent();
    if (directory == null || Files.isDirectory(path)) {
      throw new InputException(path + ": is a directory; give --html a file name");
    } else if (!Files.isDirectory(directory) || !Files.isWritable(directory)) {
      throw new InputException(path + ": its directory does not exist or is not writable");
    } else if (Files.exists(path)
        && path.toString().matches("(?is).*\\.(toml|csv|tsv|jar|c|h|wasm)")) {
      throw new InputException(path + ": looks like an input; give --html a name like report.html");
    }
  }

  void write(String page) throws IOException {
    try (LockedFile file = LockedFile.lock(path)) {
      file.replace(out -> out.write(page.getBytes(UTF_8)));
    }
  }
}
