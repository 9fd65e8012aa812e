package dev.norkit.fs.stored;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.powercut.TinyPart;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A volume that a release stored: its bytes in NAME.bin.gz, and in NAME.txt what that release read
 * from them. Neither file is ever edited.
 */
record Fixture(
    Path stem,
    Face.Kind kind,
    Geometry geometry,
    List<Integer> eraseCounts,
    List<Integer> retiredBlocks,
    SortedMap<String, String> contents) {

  private static final Path ROOT = Path.of("src/test/resources/volumes");
  private static final int HEADER_LINES = 4;

  /** Those of every format. */
  static List<Fixture> all() throws IOException {
    return under(ROOT);
  }

  static List<Fixture> ofFormat(int format) throws IOException {
    return under(ROOT.resolve("format-" + format));
  }

  private static List<Fixture> under(Path directory) throws IOException {
    List<Fixture> fixtures = new ArrayList<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(file -> file.toString().endsWith(".txt")).sorted().toList()) {
        fixtures.add(read(file));
      }
    }
    return fixtures;
  }

  private static Fixture read(Path listing) throws IOException {
    List<String[]> lines =
        Files.readAllLines(listing).stream().map(line -> line.split(" =", 2)).toList();
    SortedMap<String, String> contents = new TreeMap<>();
    lines.stream().skip(HEADER_LINES).forEach(line -> contents.put(line[0], line[1].strip()));
    return new Fixture(
        Path.of(listing.toString().replaceFirst("\\.txt$", "")),
        Face.Kind.valueOf(lines.get(0)[1].strip()),
        Geometry.of(numbers(lines.get(1)[1]).stream().mapToInt(size -> size).toArray()),
        numbers(lines.get(2)[1]),
        numbers(lines.get(3)[1]),
        contents);
  }

  private static List<Integer> numbers(String list) {
    return Arrays.stream(list.split("\\D+"))
        .filter(word -> !word.isEmpty())
        .map(Integer::valueOf)
        .toList();
  }

  /** Saves the chip's volume, with the contents that it must show. */
  static void write(Path stem, Face.Kind kind, FlashChip chip, SortedMap<String, String> contents)
      throws IOException {
    Geometry geometry = chip.part().geometry();
    VolumeStats stats = kind.mountReadOnly(chip.flash()).volume().stats();
    List<String> lines = new ArrayList<>();
    lines.add("kind = " + kind);
    lines.add(
        "blocks = "
            + IntStream.range(0, geometry.blockCount()).mapToObj(geometry::blockSize).toList());
    lines.add("erases = " + stats.eraseCounts());
    lines.add("retired = " + stats.retiredBlocks());
    contents.forEach((name, summary) -> lines.add(name + " = " + summary));
    Files.write(Path.of(stem + ".txt"), lines);
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(Path.of(stem + ".bin.gz")))) {
      out.write(chip.dump());
    }
  }

  byte[] bytes() throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(Path.of(stem + ".bin.gz")))) {
      return in.readAllBytes();
    }
  }

  /** A new chip that holds the volume and nothing else. */
  Chip chip() throws IOException {
    Chip chip = Chip.of(TinyPart.of(geometry));
    chip.load(0, bytes());
    return chip;
  }

  @Override
  public String toString() {
    return ROOT.relativize(stem).toString();
  }
}
