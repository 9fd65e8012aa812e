package dev.norkit.wear.internal.reader;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a scenario's {@code [[file]]} sections. */
final class FileReader {
  private final Places places;
  private final FilePlan plan;

  FileReader(Places places, FilePlan plan) {
    this.places = places;
    this.plan = plan;
  }

  void read(Section file) throws IOException {
    file.allow("partition", "path", "size", "from");
    int partition = places.filePartition(file);
    Optional<Value> from = file.find("from");
    if (from.isPresent() == file.find("size").isPresent()) {
      throw file.error("a file needs either \"size\" or \"from\"");
    }
    if (from.isEmpty()) {
      Value path = file.get("path");
      int size = file.get("size").size(Geometry.MAX_SIZE_BYTES);
      path.as(text -> newFile(partition, text).startsWith(size));
      return;
    }
    Path source = Places.hostPath(places.directory(), from.get());
    boolean tree = Files.isDirectory(source);
    String path = file.find("path").map(Value::text).orElse(tree ? "" : "" + source.getFileName());
    for (Path found : regularFiles(source, from.get())) {
      int size = (int) Math.min(Files.size(found), Integer.MAX_VALUE);
      String inside = tree ? path + "/" + source.relativize(found) : path;
      from.get().as(unused -> newFile(partition, inside).startsWith(size).copiedFrom(found));
    }
  }

  private FilePlan.Entry newFile(int partition, String path) {
    FilePlan.Entry entry = plan.entry(plan.id(partition, FilePlan.normalize(path)));
    if (entry.existsAtStart()) {
      throw new InputException(Names.quote(path) + " is given twice; keep one");
    }
    return entry;
  }

  private static List<Path> regularFiles(Path source, Value from) throws IOException {
    try (Stream<Path> walk = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> found = walk.limit(FilePlan.MAX_FILES + 1).toList();
      if (found.size() > FilePlan.MAX_FILES) {
        throw from.error("the directory holds more than the limit of 100,000 entries");
      }
      return found.stream().filter(Files::isRegularFile).sorted().toList();
    } catch (UncheckedIOException e) {
      throw from.error("cannot read all of the directory: " + e.getMessage());
    }
  }
}
