package dev.norkit.cli.internal.common;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that leaves no trace when closed. Any thread may update it. */
public final class Progress implements AutoCloseable {
  private static final int COLUMNS = 79;

  private final @Nullable ProgressBar bar;
  private final Runnable wipe;

  private Progress(@Nullable ProgressBar bar, Runnable wipe) {
    this.bar = bar;
    this.wipe = wipe;
  }

  public static Progress hidden() {
    return new Progress(null, () -> {});
  }

  public static Progress shown(String task, long total, PrintStream terminal) {
    ProgressBar bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(total)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(250)
            .setConsumer(
                new DelegatingProgressBarConsumer(line -> terminal.print("\r" + line), COLUMNS))
            .build();
    return new Progress(bar, () -> terminal.print("\r" + " ".repeat(COLUMNS) + "\r"));
  }

  /**
   * Java 17 can only ask about input and output together, so look at the descriptor if possible.
   */
  @SuppressWarnings("SystemConsoleNull") // Asked only of the versions for which it holds.
  public static boolean errorIsTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return Runtime.version().feature() < 22 && System.console() != null;
    }
  }

  public void update(long done, long total) {
    if (bar != null) {
      bar.maxHint(total).stepTo(done);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
    wipe.run();
  }
}
