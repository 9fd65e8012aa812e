package dev.norkit.fs.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.fs.FlashFs;
import dev.norkit.powercut.TinyPart;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DurabilityTest {
  private final Chip chip = Chip.of(TinyPart.of(Geometry.uniform(8, 4096)));
  private Path root;

  @BeforeEach
  void format() throws IOException {
    root = FlashFileSystem.format(chip.flash()).getPath("/");
  }

  @Test
  void forcingAReadOnlyChannelKeepsWhatAnotherWrote() throws IOException {
    startWriting("log", "kept");
    Files.move(root.resolve("log"), root.resolve("moved"));
    FileChannel.open(root.resolve("moved"), READ).force(false);

    assertThat(afterACut().resolve("moved")).hasContent("kept");
  }

  @Test
  void forcingADeletedFileCommitsNothingOfItsSuccessor() throws IOException {
    FileChannel deleted = FileChannel.open(Files.writeString(root.resolve("log"), "old"), READ);
    Files.delete(root.resolve("log"));
    startWriting("log", "half");
    deleted.force(true);

    assertThat(afterACut().resolve("log")).doesNotExist();
  }

  @Test
  void whatChangesNothingWorksOnAReadOnlyFilesystem() throws IOException {
    Files.createDirectories(root.resolve("a/b"));
    Path directory = FlashFileSystem.of(FlashFs.mountReadOnly(chip.flash())).getPath("/a/b");

    assertThat(Files.createDirectories(directory)).isDirectory();
    assertThat(Files.copy(directory, directory)).isDirectory();
  }

  @Test
  void anArchiveOnFlashOpensByItsPath() throws IOException {
    try (FileSystem zip =
        FileSystems.newFileSystem(root.resolve("a.zip"), Map.of("create", "true"))) {
      Files.writeString(zip.getPath("note"), "packed");
    }
    try (FileSystem zip = FileSystems.newFileSystem(afterACut().resolve("a.zip"))) {
      assertThat(zip.getPath("note")).hasContent("packed");
    }
  }

  private void startWriting(String name, String text) throws IOException {
    FileChannel.open(root.resolve(name), CREATE, WRITE)
        .write(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  private Path afterACut() throws IOException {
    chip.powerCycle();
    return FlashFileSystem.mount(chip.flash()).getPath("/");
  }
}
