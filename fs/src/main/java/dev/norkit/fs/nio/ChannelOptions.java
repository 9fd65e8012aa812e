package dev.norkit.fs.nio;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import java.io.IOException;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;

/** What a set of {@link OpenOption}s asks for. */
final class ChannelOptions {
  final boolean readable;
  final boolean writable;
  final boolean appending;
  final boolean forcing;
  private final Set<OpenOption> options;

  ChannelOptions(Set<? extends OpenOption> given) {
    options = Set.copyOf(given);
    for (OpenOption option : options) {
      if (!(option instanceof StandardOpenOption || option instanceof LinkOption)) {
        throw new UnsupportedOperationException(option + " is not supported");
      }
    }
    appending = options.contains(APPEND);
    if (appending && (options.contains(READ) || options.contains(TRUNCATE_EXISTING))) {
      throw new IllegalArgumentException("APPEND goes with neither READ nor TRUNCATE_EXISTING");
    }
    writable = appending || options.contains(WRITE);
    readable = options.contains(READ) || !writable;
    forcing = options.contains(SYNC) || options.contains(DSYNC);
  }

  FlashChannel open(FlashPath path) throws IOException {
    FlashFileSystem system = path.getFileSystem();
    boolean temporary = options.contains(DELETE_ON_CLOSE);
    return system.call(
        path,
        fs -> {
          if (writable || temporary) {
            system.willChange();
          }
          String name = path.locate(fs);
          FlashChannel channel =
              writable || temporary || !fs.stat(name).isDirectory()
                  ? openFile(path, fs, name)
                  : new FlashChannel(path, null, fs.stat(name).id(), this);
          channel.enrol();
          return channel;
        });
  }

  private FlashChannel openFile(FlashPath path, FlashFs fs, String name) {
    boolean existed = fs.exists(name);
    FlashFile file = fs.open(name, modes());
    boolean handedOver = false;
    try {
      int id = fs.stat(name).id();
      if (!existed) {
        path.getFileSystem().openFiles.created(id);
      }
      if (options.contains(DELETE_ON_CLOSE)) {
        // An open file outlives its name, and this way no cut can leave it behind.
        fs.delete(name);
      }
      handedOver = true;
      return new FlashChannel(path, file, id, this);
    } finally {
      if (!handedOver) {
        file.abandon();
      }
    }
  }

  private OpenMode[] modes() {
    return Map.of(
            WRITE,
            OpenMode.WRITE,
            APPEND,
            OpenMode.APPEND,
            CREATE,
            OpenMode.CREATE,
            CREATE_NEW,
            OpenMode.CREATE_NEW,
            TRUNCATE_EXISTING,
            OpenMode.TRUNCATE)
        .entrySet()
        .stream()
        .filter(entry -> writable && options.contains(entry.getKey()))
        .map(Map.Entry::getValue)
        .toArray(OpenMode[]::new);
  }
}
