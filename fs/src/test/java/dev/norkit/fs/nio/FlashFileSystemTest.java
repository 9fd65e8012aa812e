package dev.norkit.fs.nio;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FlashFileSystemTest {
  private final Chip chip = Chip.builder(Parts.named("M29W800AB")).suspendStarvation(true).build();
  private FlashFileSystem system;

  @BeforeEach
  void format() throws IOException {
    system = FlashFileSystem.format(chip.flash());
  }

  private Path path(String text) {
    return system.getPath(text);
  }

  private void reboot() throws IOException {
    chip.powerCycle();
    system = FlashFileSystem.mount(chip.flash());
  }

  private static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  @Test
  void theJdksZipFilesystemKeepsAnArchiveOnTheVolume() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(path("/logs.zip"), Map.of("create", "true"))) {
      Files.write(Files.createDirectory(zip.getPath("day")).resolve("one"), random(100_000));
    }
    try (FileSystem zip = FileSystems.newFileSystem(path("/logs.zip"))) {
      Files.writeString(zip.getPath("two"), "added");
    }
    reboot();
    try (FileSystem zip = FileSystems.newFileSystem(path("/logs.zip"));
        Stream<Path> root = Files.list(path("/"))) {
      assertThat(Files.readAllBytes(zip.getPath("day/one"))).isEqualTo(random(100_000));
      assertThat(Files.readString(zip.getPath("two"))).isEqualTo("added");
      assertThat(root.map(Path::toString)).containsExactly("/logs.zip");
    }
  }

  @Test
  void aFileWhoseStreamWasNeverClosedIsOldOrAbsentAfterACut() throws IOException {
    Files.writeString(path("old"), "old");
    Files.newOutputStream(path("old")).write(random(50_000));
    Files.newOutputStream(path("new")).write(random(50_000));
    reboot();
    assertThat(Files.readString(path("old"))).isEqualTo("old");
    assertThat(Files.notExists(path("new"))).isTrue();
  }

  @Test
  void theStorePromisesWhatFitsAndARefusedWriteKeepsTheOldContent() throws IOException {
    FileStore store = Files.getFileStore(path("/"));
    Files.write(path("kept"), random(500_000));
    long free = store.getUsableSpace();
    assertThat(free).isBetween(300_000L, store.getTotalSpace() - 450_000);
    assertThatThrownBy(() -> Files.write(path("kept"), random(900_000)))
        .isInstanceOf(FileSystemException.class)
        .hasMessageContaining("No space left on device");
    assertThatThrownBy(() -> Files.copy(path("kept"), path("twin")))
        .isInstanceOf(FileSystemException.class);
    assertThat(Files.exists(path("twin"))).isFalse();
    Files.write(path("rest"), random((int) free));
    reboot();
    assertThat(Arrays.equals(Files.readAllBytes(path("kept")), random(500_000))).isTrue();
  }

  @Test
  void aSparseFileStaysSparseWhenCopied() throws IOException {
    try (FileChannel channel = FileChannel.open(path("sparse"), CREATE, WRITE)) {
      channel.write(ByteBuffer.wrap(random(10)), 20_000_000);
    }
    assertThat(Files.mismatch(Files.copy(path("sparse"), path("twin")), path("sparse")))
        .isEqualTo(-1);
  }

  @Test
  void followsUnixWhereJimfsDoesNot() throws IOException {
    Files.writeString(path("a"), "a");
    Files.writeString(path("b"), "b");
    assertThat(Files.readString(Files.move(path("a"), path("b"), ATOMIC_MOVE))).isEqualTo("a");
    try (FileChannel channel = FileChannel.open(path("b"), DELETE_ON_CLOSE)) {
      assertThat(Files.exists(path("b"))).isFalse();
      assertThat(channel.size()).isEqualTo(1);
    }
    Files.createDirectories(path("d/e"));
    assertThatThrownBy(() -> Files.move(path("d"), path("d/e"), REPLACE_EXISTING))
        .isInstanceOf(FileSystemException.class)
        .hasMessageContaining("into itself");
    assertThat(Files.isDirectory(path("d/e"))).isTrue();
    assertThatThrownBy(() -> FileChannel.open(path("b"), READ, APPEND))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Files.createFile(path("é".repeat(128))))
        .isInstanceOf(FileSystemException.class)
        .hasMessageContaining("255 bytes");
  }

  @Test
  void locksExcludeEachOtherUntilTheirChannelCloses() throws IOException {
    FileChannel first = FileChannel.open(path("a"), CREATE, WRITE);
    FileChannel second = FileChannel.open(path("a"), WRITE);
    FileLock lock = first.lock(0, 10, false);
    assertThat(second.tryLock(10, 5, false).isValid()).isTrue();
    assertThatThrownBy(() -> second.tryLock(9, 1, false))
        .isInstanceOf(OverlappingFileLockException.class);
    first.close();
    assertThat(lock.isValid()).isFalse();
    assertThat(second.tryLock(9, 1, false).isValid()).isTrue();
  }

  @Test
  void mountingBlankFlashFailsAndKeepsTheReason() {
    assertThatThrownBy(() -> FlashFileSystem.mount(Chip.of(chip.part()).flash()))
        .isInstanceOf(IOException.class)
        .hasCauseInstanceOf(StorageException.Blank.class);
  }

  @Test
  void threadsShareFilesOnTwoPartitionsOfOneChip() throws Exception {
    List<Flash> halves =
        List.of(chip.flash().partition(0, 0x20000), chip.flash().partition(0x20000, 0x30000));
    List<FlashFileSystem> systems =
        List.of(FlashFileSystem.format(halves.get(0)), FlashFileSystem.format(halves.get(1)));
    List<Callable<Object>> jobs = new ArrayList<>();
    for (int thread = 0; thread < 6; thread++) {
      FlashFileSystem own = systems.get(thread % 2);
      String name = "t" + thread;
      jobs.add(
          () -> {
            for (int i = 0; i < 200; i++) {
              Files.writeString(own.getPath("log"), name + "\n", CREATE, APPEND);
              Files.move(
                  Files.write(own.getPath(name + ".new"), random(500 + i)),
                  own.getPath(name),
                  ATOMIC_MOVE);
              assertThat(Files.readAllBytes(own.getPath(name))).isEqualTo(random(500 + i));
              own.maintain(100_000);
            }
            return name;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(jobs.size());
    try {
      for (Future<Object> job : pool.invokeAll(jobs)) {
        job.get();
      }
    } finally {
      pool.shutdown();
    }
    chip.powerCycle();
    for (Flash half : halves) {
      assertThat(Files.readAllLines(FlashFileSystem.mount(half).getPath("log")))
          .hasSize(600)
          .allMatch(line -> line.matches("t[0-5]"));
    }
  }
}
