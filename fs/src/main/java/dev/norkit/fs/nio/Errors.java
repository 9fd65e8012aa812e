package dev.norkit.fs.nio;

import dev.norkit.fs.FsException;
import dev.norkit.ftl.StorageException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Turns the filesystem's exceptions into the JDK's, with the original as the cause. */
final class Errors {
  private Errors() {}

  static FileSystemException translate(RuntimeException error, @Nullable String path) {
    FileSystemException translated;
    if (error instanceof FsException refusal) {
      translated =
          switch (refusal.reason()) {
            case NOT_FOUND, NOT_A_DIRECTORY -> new NoSuchFileException(path);
            case EXISTS -> new FileAlreadyExistsException(path);
            case NOT_EMPTY -> new DirectoryNotEmptyException(path);
            default -> new FileSystemException(path, null, reasonOf(refusal));
          };
    } else if (error instanceof StorageException.Full) {
      // Callers that look for a full disk look for the words that operating systems use.
      translated =
          new FileSystemException(path, null, "No space left on device; " + error.getMessage());
    } else {
      translated = new FileSystemException(path, null, error.getMessage());
    }
    translated.initCause(error);
    return translated;
  }

  private static String reasonOf(FsException refusal) {
    return String.valueOf(refusal.getMessage()).substring(refusal.path().length() + ": ".length());
  }
}
