package dev.norkit.cli.internal.common;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * While it is open, Ctrl-C and SIGTERM only ask the command to stop, and the process ends once the
 * command has reported what it has and closed this.
 */
public final class Interruption implements AutoCloseable {
  /** How long to wait for a command that is stuck, as on an output that nobody reads. */
  private static final long PATIENCE_SECONDS = 15;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::awaitReport);
  private volatile List<Closeable> awaited = List.of();
  private volatile boolean requested;

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Names what to close at a request, such as the sockets that the command waits on. */
  public void closes(Closeable... current) throws IOException {
    awaited = List.of(current);
    if (requested) {
      closeAwaited();
    }
  }

  public boolean requested() {
    return requested;
  }

  private void awaitReport() {
    requested = true;
    try {
      closeAwaited();
      closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (IOException e) {
      // The command will not wake, so there is nothing to wait for.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void closeAwaited() throws IOException {
    for (Closeable resource : awaited) {
      resource.close();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // Shutdown has begun, and the hook has just been let go.
    }
  }
}
