package dev.norkit.cli.internal.common;

import dev.norkit.chip.image.LockedFile;
import dev.norkit.chip.text.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Optional;

/** What the root command lends to its subcommands: the standard streams, and ways to use them. */
public abstract class Root {
  private final InputStream in;
  private final PrintStream out;
  private final PrintStream err;
  private final boolean showProgress;

  protected Root(InputStream in, PrintStream out, PrintStream err, boolean showProgress) {
    this.in = in;
    this.out = out;
    this.err = err;
    this.showProgress = showProgress;
  }

  protected PrintStream err() {
    return err;
  }

  public InputStream in() {
    return in;
  }

  /** Standard output, for results. It is buffered, and flushed when the command ends. */
  public PrintStream out() {
    return out;
  }

  /** Prints a line of the result, with nothing in it that a terminal would obey. */
  public void println(String line) {
    out.println(Names.printable(line));
  }

  /** Takes the sole right to replace a file, and says so if that means waiting. */
  public LockedFile lock(Path file) throws IOException {
    Optional<LockedFile> free = LockedFile.tryLock(file);
    if (free.isPresent()) {
      return free.get();
    }
    note("waiting for another program to finish with " + file);
    return LockedFile.lock(file);
  }

  /** Says something on standard error that is not the result: a warning or a hint. */
  public void note(String message) {
    out.flush();
    Errors.print(message, err);
  }

  /** A bar on standard error, if that is a terminal. */
  public Progress progress(String task, long total) {
    return showProgress ? Progress.shown(task, total, err) : Progress.hidden();
  }
}
