package dev.norkit.fs.nio;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.powercut.TinyPart;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Corners in which flash does what the running JDK does on the host's own disk. */
@EnabledOnOs(OS.LINUX)
class UnixDifferentialTest {
  private interface Case {
    Object run(Folder folder) throws IOException;
  }

  static Stream<Named<Case>> cases() {
    return Stream.of(
        named("atomic move of a directory onto a file", f -> f.move("dir", "a", ATOMIC_MOVE)),
        named("the same, told to replace", f -> f.move("dir", "a", ATOMIC_MOVE, REPLACE_EXISTING)),
        named("atomic move of a file onto a directory", f -> f.move("a", "dir", ATOMIC_MOVE)),
        named("atomic move of a file onto a file", f -> f.move("a", "b", ATOMIC_MOVE)),
        named("replacing a file with a directory", f -> f.move("dir", "a", REPLACE_EXISTING)),
        named("forcing a directory", f -> f.force(f.open("dir", READ))),
        named("reading a directory", f -> f.open("dir", READ).read(ByteBuffer.allocate(1))),
        named("writing a directory", f -> f.open("dir", WRITE).isOpen()),
        named("transferTo its own end", f -> f.both("a").transferTo(0, 999, f.atEnd("a"))),
        named(
            "transferFrom onto its own end", f -> f.both("a").transferFrom(f.both("a"), 100, 999)),
        named("transferTo from the end, closed", f -> f.both("a").transferTo(100, 1, f.closed())),
        named("transferTo read-only", f -> f.both("a").transferTo(100, 1, f.open("b", READ))),
        named("transferTo from past the end", f -> f.both("a").transferTo(200, 9, f.both("b"))),
        named("transferTo from write-only", f -> f.open("a", APPEND).transferTo(0, 0, f.both("b"))),
        named("transferFrom nothing, closed", f -> f.both("a").transferFrom(f.closed(), 0, 0)),
        named("transferFrom write-only", f -> f.both("a").transferFrom(f.open("b", WRITE), 0, 5)),
        named("transferFrom past the end", f -> f.both("a").transferFrom(f.both("b"), 300, 9)),
        named("the size of a lock of size 0", f -> f.both("a").lock(5, 0, false).size()),
        named(
            "a lock beyond one of size 0",
            f -> f.both("a").lock(5, 0, false).isValid() && f.both("a").lock(9, 1, true).isValid()),
        named(
            "a lock on a new file while the deleted one is locked",
            f -> {
              f.both("a").lock();
              Files.delete(f.root.resolve("a"));
              return f.open("a", CREATE_NEW, WRITE).lock().isValid();
            }));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void flashAgreesWithTheHost(Case call, @TempDir Path host) throws IOException {
    Chip chip = Chip.of(TinyPart.of(Geometry.uniform(8, 4096)));
    Path flash = Files.createDirectory(FlashFileSystem.format(chip.flash()).getPath("/top"));

    assertThat(new Folder(flash).outcome(call)).isEqualTo(new Folder(host).outcome(call));
  }

  /** A directory with the files a and b of 100 bytes, and an empty directory. */
  private static final class Folder {
    final Path root;
    private final List<FileChannel> channels = new ArrayList<>();

    Folder(Path root) throws IOException {
      this.root = root;
      Files.writeString(root.resolve("a"), "0123456789".repeat(10));
      Files.writeString(root.resolve("b"), "abcdefghij".repeat(10));
      Files.createDirectory(root.resolve("dir"));
    }

    /** What the call gave or threw, and what the directory holds after it. */
    List<String> outcome(Case call) throws IOException {
      List<String> outcome = new ArrayList<>();
      try {
        outcome.add(String.valueOf(call.run(this)));
      } catch (IOException | RuntimeException e) {
        // The JDK throws a plain IOException where flash names the file.
        outcome.add(e.getClass().getSimpleName().replace("FileSystemException", "IOException"));
      }
      for (FileChannel channel : channels) {
        channel.close();
      }
      try (Stream<Path> files = Files.list(root)) {
        for (Path file : files.sorted().toList()) {
          byte[] bytes = Files.isDirectory(file) ? null : Files.readAllBytes(file);
          outcome.add(file.getFileName() + " " + Arrays.toString(bytes));
        }
      }
      return outcome;
    }

    Path move(String from, String to, CopyOption... options) throws IOException {
      return Files.move(root.resolve(from), root.resolve(to), options).getFileName();
    }

    FileChannel open(String name, OpenOption... options) throws IOException {
      channels.add(FileChannel.open(root.resolve(name), options));
      return channels.get(channels.size() - 1);
    }

    FileChannel both(String name) throws IOException {
      return open(name, READ, WRITE);
    }

    FileChannel atEnd(String name) throws IOException {
      return both(name).position(Files.size(root.resolve(name)));
    }

    FileChannel closed() throws IOException {
      FileChannel channel = both("b");
      channel.close();
      return channel;
    }

    boolean force(FileChannel channel) throws IOException {
      channel.force(true);
      return true;
    }
  }
}
