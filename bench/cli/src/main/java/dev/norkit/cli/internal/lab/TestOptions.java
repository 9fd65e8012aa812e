package dev.norkit.cli.internal.lab;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Inputs;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.firmware.Firmware;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a test in C is built, and which flash it gets. */
final class TestOptions {
  static final List<String> NAMES = List.of("--part", "--offset", "--size", "-I", "-D", "--param");

  @Option(
      names = "--part",
      paramLabel = "PART",
      description = "For C: the chip, by name or part file.")
  @Nullable String part;

  @Option(
      names = "--offset",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "For C: where its partition starts (default 0).")
  long offset;

  @Option(
      names = "--size",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "For C: the size of its partition, in whole blocks.")
  @Nullable Long size;

  @Option(names = "-I", paramLabel = "DIR", description = "For C: a directory of headers.")
  List<Path> includes = new ArrayList<>();

  @Option(names = "-D", paramLabel = "NAME[=VALUE]", description = "For C: define a macro.")
  List<String> defines = new ArrayList<>();

  @Option(names = "--param", paramLabel = "NAME=N", description = "For C: a value for nk_param.")
  List<String> params = new ArrayList<>();

  /** Whole blocks of a part. */
  record Place(FlashPart part, int offset, int sizeBytes) {}

  /** Whether a word names code, and not a scenario. */
  static boolean isCode(String name) {
    return name.matches("(?is).*\\.(c|wasm|h|cc|cpp|cxx|rs)");
  }

  Place place() throws IOException {
    if (part == null || size == null) {
      throw new InputException(
          "a test in C needs --part and --size, as in --part W25Q32JV --size 16K");
    }
    FlashPart chip = Inputs.part(part);
    Geometry blocks = chip.geometry();
    if (offset > blocks.sizeBytes() || size > blocks.sizeBytes() - offset) {
      throw new InputException(
          "--offset and --size reach past the end of %s, which has %s"
              .formatted(chip.name(), Sizes.format(blocks.sizeBytes())));
    }
    try {
      blocks.slice((int) offset, size.intValue());
    } catch (IllegalArgumentException e) {
      throw new InputException("--offset and --size: " + e.getMessage());
    }
    return new Place(chip, (int) offset, size.intValue());
  }

  Firmware build(List<String> names) throws IOException {
    List<Path> files = names.stream().map(Path::of).toList();
    boolean ready = names.stream().anyMatch(name -> name.matches("(?is).*\\.wasm"));
    if (ready && files.size() + includes.size() + defines.size() > 1) {
      throw new InputException(
          "a .wasm file is compiled already; give no other file, -I or -D with it");
    }
    Firmware firmware =
        ready ? Firmware.load(files.get(0)) : Firmware.compile(files, includes, defines);
    for (String param : params) {
      String[] halves = param.split("=", 2);
      try {
        firmware =
            firmware.withParam(
                Names.trim(halves[0]), number(halves.length == 2 ? Names.trim(halves[1]) : ""));
      } catch (IllegalArgumentException e) {
        throw new InputException(
            "--param is NAME=N with a whole number or a size, not " + Names.quote(param));
      }
    }
    return firmware;
  }

  private static int number(String text) {
    return text.startsWith("-") ? Integer.parseInt(text) : Sizes.parse(text, Integer.MAX_VALUE);
  }

  List<String> words() {
    List<String> words = new ArrayList<>(List.of("--part", String.valueOf(part)));
    if (offset != 0) {
      words.addAll(List.of("--offset", "0x%X".formatted(offset)));
    }
    words.addAll(List.of("--size", String.valueOf(size)));
    includes.forEach(directory -> words.addAll(List.of("-I", directory.toString())));
    defines.forEach(define -> words.addAll(List.of("-D", define)));
    params.forEach(param -> words.addAll(List.of("--param", param)));
    return words;
  }
}
