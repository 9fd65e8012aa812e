package dev.norkit.firmware.internal.clang;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a user wants compiled. Making one checks it, and throws {@link InputException}; after that,
 * none of it can pass for an option of the compiler.
 */
public record Sources(List<Path> files, List<Path> includes, List<String> defines) {
  private static final int MAX_EACH = 500;
  private static final Pattern DEFINE =
      Pattern.compile("[A-Za-z_]\\w*(\\([\\w,. ]*\\))?(=[^\\p{Cntrl}]*)?");

  public Sources {
    if (files.isEmpty()) {
      throw new InputException("there are no C files to compile");
    }
    if (Math.max(files.size(), Math.max(includes.size(), defines.size())) > MAX_EACH) {
      throw new InputException(
          "the limit is " + MAX_EACH + " each of sources, includes and defines");
    }
    files = files.stream().map(Sources::file).distinct().toList();
    includes = includes.stream().map(Sources::directory).toList();
    defines = defines.stream().map(Sources::define).toList();
  }

  /** Checks one source file, and returns it in the form that the compiler gets. */
  private static Path file(Path file) {
    String name = String.valueOf(file.getFileName());
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + (Files.exists(file) ? ": is not a file" : ": no such file"));
    } else if (!name.toLowerCase(Locale.ROOT).endsWith(".c")) {
      throw new InputException(
          file
              + ": is not a .c file; headers are found by their folder, and other languages come as .wasm");
    } else if (name.startsWith("@") || name.startsWith("-")) {
      // The compiler hands the bare name on to itself, as a word of its own.
      throw new InputException(
          file + ": clang takes a name with @ or - first for an option; rename it");
    }
    return file.toAbsolutePath();
  }

  /** Checks one include directory, and returns it in the form that the compiler gets. */
  private static Path directory(Path directory) {
    if (!Files.isDirectory(directory)) {
      throw new InputException(directory + ": no such directory");
    }
    return directory.toAbsolutePath();
  }

  /** Checks one macro definition, and returns it in the form that the compiler gets. */
  private static String define(String text) {
    String define = Names.trim(text).replaceFirst("^(\\w+) *= *", "$1=");
    if (!DEFINE.matcher(define).matches()) {
      throw new InputException(Names.quote(text) + " is not a macro; write NAME or NAME=VALUE");
    }
    return define;
  }

  /** The options for the preprocessor, each as one word. */
  List<String> options() {
    List<String> options = new ArrayList<>();
    includes.forEach(directory -> options.add("-I" + directory));
    defines.forEach(define -> options.add("-D" + define));
    return options;
  }
}
