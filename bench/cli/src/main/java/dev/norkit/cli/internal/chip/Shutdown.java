package dev.norkit.cli.internal.chip;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * While it is open, Ctrl-C and SIGTERM close the sockets that a server waits on, and the process
 * ends once the server has saved its work and closed this.
 */
final class Shutdown implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 15;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook = new Thread(this::stopServer);
  private volatile List<Closeable> sockets = List.of();
  private volatile boolean requested;

  Shutdown() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Names the sockets to close, in place of earlier ones. */
  void closes(Closeable... current) throws IOException {
    sockets = List.of(current);
    if (requested) {
      closeSockets();
    }
  }

  boolean requested() {
    return requested;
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

  private void stopServer() {
    requested = true;
    try {
      closeSockets();
      closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (IOException | InterruptedException e) {
      // The process is ending, and there is nothing more to wait for.
    }
  }

  private void closeSockets() throws IOException {
    for (Closeable socket : sockets) {
      socket.close();
    }
  }
}
