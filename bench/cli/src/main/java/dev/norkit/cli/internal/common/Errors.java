package dev.norkit.cli.internal.common;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.fs.FsException;
import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.List;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command threw into a line or two and an exit status. */
public final class Errors {
  private Errors() {}

  public static int report(Throwable thrown, PrintStream err) {
    Throwable error = thrown;
    while ((error instanceof ExecutionException || error instanceof UncheckedIOException)
        && error.getCause() != null) {
      error = error.getCause();
    }
    if (isFinding(error)) {
      print(String.valueOf(error.getMessage()), err);
      return Exit.FINDING;
    } else if (error instanceof ParameterException usage) {
      print(describe(usage), err);
      err.println("Try '" + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    } else if (error instanceof InputException
        || error instanceof InvalidPathException
        || error instanceof FsException
        || error instanceof StorageException) {
      print(String.valueOf(error.getMessage()), err);
    } else if (error instanceof IOException io) {
      print(describe(io), err);
    } else if (error instanceof OutOfMemoryError) {
      print("out of memory; give Java more, as with JAVA_OPTS=-Xmx2g", err);
    } else {
      StackTraceElement[] trace = error.getStackTrace();
      print("internal error: " + error + (trace.length > 0 ? " in " + trace[0] : ""), err);
      return Exit.INTERNAL_ERROR;
    }
    return Exit.BAD_INPUT;
  }

  private static boolean isFinding(Throwable error) {
    return error instanceof Finding
        || error instanceof StorageException.Full
        || error instanceof StorageException.Damaged
        || error instanceof StorageException.ReadOnly;
  }

  /**
   * Prints a message, with nothing in it that a terminal would obey. Only those about C run to more
   * than two lines.
   */
  public static void print(String message, PrintStream err) {
    List<String> lines = List.of(message.split("\r?\n", -1));
    err.println("norkit: " + Names.printable(lines.get(0)));
    lines.stream().skip(1).forEach(line -> err.println(Names.printable(line)));
  }

  public static String describe(IOException error) {
    if (!(error instanceof FileSystemException file) || file.getReason() != null) {
      return String.valueOf(error.getMessage());
    } else if (error instanceof NoSuchFileException) {
      return file.getFile() + ": no such file or directory";
    } else if (error instanceof AccessDeniedException) {
      return file.getFile() + ": permission denied";
    } else if (error instanceof NotDirectoryException) {
      return file.getFile() + ": is not a directory";
    } else if (error instanceof FileAlreadyExistsException) {
      return file.getFile() + ": already exists";
    } else if (error instanceof FileSystemLoopException) {
      return file.getFile() + ": is a link to a directory that holds it";
    }
    return file.getFile() + ": cannot be used";
  }

  private static String describe(ParameterException error) {
    CommandSpec command = error.getCommandLine().getCommandSpec();
    if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      if (word.startsWith("-")) {
        return Names.unknown("option", word, command.optionsMap().keySet());
      }
      return command.parent() == null
          ? Names.unknown("command", word, command.subcommands().keySet())
          : "unexpected argument " + Names.quote(word);
    }
    return String.valueOf(error.getMessage()).replace('\n', ' ');
  }
}
