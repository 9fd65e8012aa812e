package dev.norkit.fs.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.nio.file.ReadOnlyFileSystemException;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImageFileTest {
  private static final Map<String, String> CREATING = Map.of("create", "true", "part", "M29W800AB");

  @TempDir Path directory;
  private Path image;
  private URI uri;

  @BeforeEach
  void nameTheImage() throws IOException {
    image = Files.createDirectory(directory.resolve("my chips!")).resolve("chip.bin");
    uri = URI.create("norkit:" + image.toUri());
  }

  private void write(Map<String, ?> env, String text) throws IOException {
    try (FileSystem system = FileSystems.newFileSystem(uri, env)) {
      Files.writeString(system.getPath("note"), text);
    }
  }

  private String read(Map<String, ?> env) throws IOException {
    try (FileSystem system = FileSystems.newFileSystem(image, env)) {
      return Files.readString(system.getPath("note"));
    }
  }

  @Test
  void createsAWholeChipAndOpensItAgainByUriOrPath() throws IOException {
    write(CREATING, "one");
    assertThat(Files.size(image)).isEqualTo(1 << 20);
    try (FileSystem system = FileSystems.newFileSystem(uri, CREATING)) {
      assertThat(FileSystems.getFileSystem(uri)).isSameAs(system);
      assertThat(Files.readString(Path.of(system.getPath("note").toUri()))).isEqualTo("one");
      assertThatThrownBy(() -> FileSystems.newFileSystem(uri, Map.of()))
          .isInstanceOf(FileSystemAlreadyExistsException.class);
    }
    assertThatThrownBy(() -> FileSystems.getFileSystem(uri))
        .isInstanceOf(FileSystemNotFoundException.class);
    write(Map.of(), "two");
    assertThat(read(Map.of())).isEqualTo("two");
  }

  @Test
  void keepsSeveralVolumesApart() throws IOException {
    write(Map.of("create", true, "part", "m29w800ab", "offset", "64K", "size", "128 KiB"), "low");
    write(Map.of("create", true, "part", "m29w800ab", "offset", 0x80000, "size", "rest"), "high");
    assertThat(read(Map.of("offset", "0x10000"))).isEqualTo("low");
    assertThat(read(Map.of("offset", "512K"))).isEqualTo("high");
    assertThatThrownBy(() -> read(Map.of()))
        .hasMessageContaining("filesystem at 0x10000, filesystem at 0x80000");
    assertThatThrownBy(() -> write(CREATING, "over both")).isInstanceOf(IOException.class);
  }

  @Test
  void savesInTheFormatOfTheFile() throws IOException {
    image = directory.resolve("chip.hex");
    uri = URI.create("norkit:" + image.toUri());
    write(Map.of("create", "true", "part", "M29F200T"), "one");
    write(Map.of(), "two");
    assertThat(Files.readString(image)).startsWith(":");
    assertThat(read(Map.of())).isEqualTo("two");
  }

  @Test
  void onlyReadingLeavesTheFileAsItWas() throws IOException {
    write(CREATING, "one");
    Files.setLastModifiedTime(image, FileTime.fromMillis(1000));
    read(Map.of());
    assertThat(Files.getLastModifiedTime(image).toMillis()).isEqualTo(1000);
    try (FileSystem system = FileSystems.newFileSystem(uri, Map.of("readOnly", true))) {
      assertThat(Files.isWritable(system.getPath("note"))).isFalse();
      assertThatThrownBy(() -> Files.delete(system.getPath("note")))
          .isInstanceOf(ReadOnlyFileSystemException.class);
    }
  }

  @Test
  void forceReachesTheFileAndCloseTakesOpenChannelsAlong() throws IOException {
    FileSystem system = FileSystems.newFileSystem(uri, CREATING);
    FileChannel channel = FileChannel.open(system.getPath("note"), CREATE, WRITE);
    channel.write(UTF_8.encode("one"));
    channel.force(true);
    channel.write(UTF_8.encode(" two"));
    assertThat(read(Map.of("readOnly", "true"))).isEqualTo("one");
    Thread.currentThread().interrupt();
    system.close();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(channel.isOpen()).isFalse();
    assertThat(read(Map.of())).isEqualTo("one two");
    assertThatThrownBy(() -> Files.size(system.getPath("note")))
        .isInstanceOf(ClosedFileSystemException.class);
  }

  @Test
  void declinesOtherFilesAndNeverFormatsOverThem() throws IOException {
    Files.writeString(image, "a letter");
    assertThatThrownBy(() -> read(Map.of("someone", "else's key")))
        .isInstanceOf(ProviderNotFoundException.class);
    assertThatThrownBy(() -> write(Map.of(), "x")).hasMessageContaining("holds no norkit volume");
    assertThatThrownBy(() -> write(CREATING, "x")).hasMessageContaining("holds other data at 0x0");
    assertThat(Files.readString(image)).isEqualTo("a letter");
  }

  @Test
  void saysWhatIsWrongWithTheMapAndCreatesNothing() throws IOException {
    assertThatThrownBy(() -> write(Map.of(), "x")).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> write(Map.of("create", "true"), "x")).hasMessageContaining("\"part\"");
    assertThatThrownBy(() -> write(Map.of("craete", "true"), "x"))
        .hasMessageContaining("did you mean \"create\"");
    assertThatThrownBy(
            () -> write(Map.of("create", "true", "part", "M29W800AB", "offset", "20K"), "x"))
        .hasMessageContaining("0x4000 and 0x6000");
    assertThatThrownBy(
            () -> write(Map.of("create", "true", "part", "M29W800AB", "offset", "2M"), "x"))
        .hasMessageContaining("0x200000 is outside the M29W800AB");
    assertThat(image).doesNotExist();
    write(CREATING, "one");
    assertThatThrownBy(() -> read(Map.of("part", "M29W800AT")))
        .hasCauseInstanceOf(StorageException.WrongGeometry.class);
    assertThatThrownBy(() -> read(Map.of("part", "M29F200B")))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("does not suit the M29F200B");
  }

  @Test
  void movesFilesBetweenTwoImagesAndTheHost() throws IOException {
    URI second = URI.create("norkit:" + directory.resolve("second.bin").toUri());
    try (FileSystem one = FileSystems.newFileSystem(uri, CREATING);
        FileSystem two = FileSystems.newFileSystem(second, CREATING)) {
      Path host = Files.writeString(directory.resolve("host"), "text");
      Files.setLastModifiedTime(host, FileTime.fromMillis(5000));
      Files.move(Files.move(Files.move(host, one.getPath("a")), two.getPath("b")), host);
      assertThat(host).hasContent("text");
      assertThat(Files.getLastModifiedTime(host).toMillis()).isEqualTo(5000);
      assertThat(Files.exists(one.getPath("a")) || Files.exists(two.getPath("b"))).isFalse();
    }
  }
}
