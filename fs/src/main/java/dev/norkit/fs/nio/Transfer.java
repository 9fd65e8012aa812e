package dev.norkit.fs.nio;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.norkit.fs.FileInfo;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.fs.Transaction;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.LinkOption;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One copy or move, within a filesystem or between two. The target changes in one step. */
final class Transfer {
  private static final int CHUNK_BYTES = 4096;
  private static final byte[] ZEROS = new byte[CHUNK_BYTES];

  private interface Work {
    void between(FlashFs from, FlashFs to) throws IOException;
  }

  private final FlashPath source;
  private final FlashPath target;
  private final List<CopyOption> options;
  private final boolean sameSystem;

  Transfer(FlashPath source, FlashPath target, CopyOption... options) {
    this.source = source;
    this.target = target;
    this.options = List.of(options);
    this.sameSystem = source.getFileSystem().equals(target.getFileSystem());
    for (CopyOption option : options) {
      if (!(option instanceof StandardCopyOption || option instanceof LinkOption)) {
        throw new UnsupportedOperationException(option + " is not supported");
      }
    }
  }

  void copy() throws IOException {
    if (options.contains(ATOMIC_MOVE)) {
      throw new UnsupportedOperationException("ATOMIC_MOVE is for moves");
    }
    run((from, to) -> copy(from, to, options.contains(COPY_ATTRIBUTES)));
  }

  void move() throws IOException {
    if (sameSystem) {
      run((from, to) -> rename(to));
    } else if (options.contains(ATOMIC_MOVE)) {
      throw new AtomicMoveNotSupportedException(
          source.toString(), target.toString(), "they are on different filesystems");
    } else {
      run(this::copyAndDelete);
    }
  }

  /**
   * Does the work under both locks, once the source is known to exist and the target to be free.
   */
  private void run(Work work) throws IOException {
    FlashFileSystem here = source.getFileSystem();
    FlashFileSystem there = target.getFileSystem();
    synchronized ((here.lockRank() < there.lockRank() ? here : there).lock()) {
      here.call(
          source,
          from -> {
            source.stat();
            there.call(
                target,
                to -> {
                  if (sameSystem && source.locate(from).equals(target.locate(to))) {
                    return false;
                  }
                  // As on Unix, an atomic move replaces its target without being told to.
                  if (to.exists(target.locate(to))
                      && !options.contains(REPLACE_EXISTING)
                      && !options.contains(ATOMIC_MOVE)) {
                    throw new FileAlreadyExistsException(target.toString());
                  }
                  there.willChange();
                  work.between(from, to);
                  return true;
                });
            return true;
          });
    }
  }

  private void rename(FlashFs fs) throws IOException {
    String from = source.locateEntry(fs);
    String to = target.locateEntry(fs);
    boolean otherKind = fs.exists(to) && fs.stat(to).isDirectory() != fs.stat(from).isDirectory();
    if (otherKind && options.contains(ATOMIC_MOVE)) {
      throw new FileSystemException(
          source.toString(), target.toString(), "an atomic move replaces only one of its own kind");
    }
    (otherKind ? replacing(fs, to) : fs.begin()).rename(from, to).commit();
  }

  private void copyAndDelete(FlashFs from, FlashFs to) throws IOException {
    String name = source.locateEntry(from);
    if (source.stat().isDirectory() && !from.list(name).isEmpty()) {
      throw new DirectoryNotEmptyException(source.toString());
    }
    source.getFileSystem().willChange();
    copy(from, to, true);
    // The source's image may be saved first, and the file must not be in neither.
    target.getFileSystem().save();
    source.getFileSystem().change(source, fs -> fs.delete(name));
  }

  private void copy(FlashFs from, FlashFs to, boolean withAttributes) throws IOException {
    String name = source.locate(from);
    String newName = target.locateEntry(to);
    FileInfo info = from.stat(name);
    Map<String, byte[]> attributes = withAttributes ? from.attributes(name) : Map.of();
    Optional<Instant> time = info.modified().filter(any -> withAttributes);
    Transaction steps = replacing(to, newName);
    if (info.isDirectory()) {
      steps.mkdir(newName);
      attributes.forEach((key, value) -> steps.setAttribute(newName, key, value));
      steps.commit();
    } else {
      // A new file's name reaches the flash only with its first sync, so this one never does.
      String scratch = "/copy";
      for (int i = 0; to.exists(scratch) || scratch.equals(newName); i++) {
        scratch = "/copy" + i;
      }
      FlashFile out = to.open(scratch, OpenMode.CREATE_NEW);
      try (FlashFile in = from.open(name)) {
        pour(in, out);
        steps.rename(scratch, newName);
        attributes.forEach((key, value) -> steps.setAttribute(newName, key, value));
        steps.sync(out).commit();
        target.getFileSystem().openFiles.created(to.stat(newName).id());
      } finally {
        out.abandon();
      }
    }
    time.ifPresent(modified -> to.setModified(newName, modified));
  }

  /** Leaves out runs of zeros, so that a sparse file stays sparse. */
  private static void pour(FlashFile in, FlashFile out) {
    byte[] chunk = new byte[CHUNK_BYTES];
    for (int count = in.read(chunk, 0, CHUNK_BYTES);
        count > 0;
        count = in.read(chunk, 0, CHUNK_BYTES)) {
      if (!Arrays.equals(chunk, 0, count, ZEROS, 0, count)) {
        out.seek(in.position() - count);
        out.write(chunk, 0, count);
      }
    }
    out.truncate(in.size());
  }

  private static Transaction replacing(FlashFs fs, String name) {
    return fs.exists(name) ? fs.begin().delete(name) : fs.begin();
  }
}
