package dev.norkit.fs.nio;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** The same calls on flash and on Jimfs give the same results and the same exception types. */
@StatisticsReport(onFailureOnly = true)
class JimfsDifferentialTest {
  private static final Part PART =
      Parts.named("M29W320DB").toBuilder().geometry(Geometry.uniform(16, 16_384)).build();

  private static final List<String> PATHS =
      List.of(
          "/a", "/a", "/b", "b", "/é ü", "/d", "/d", "/d/a", "/d/a", "/d/e", "/d/e/a", "/a/b",
          "/d/../a", "/d/./b", "/");

  private static final List<Set<OpenOption>> OPTIONS =
      List.of(
          Set.of(),
          Set.of(CREATE),
          Set.of(WRITE),
          Set.of(READ, WRITE),
          Set.of(READ, WRITE, CREATE),
          Set.of(READ, WRITE, CREATE, SYNC),
          Set.of(WRITE, CREATE_NEW),
          Set.of(APPEND, CREATE),
          Set.of(READ, WRITE, CREATE, TRUNCATE_EXISTING),
          Set.of(READ, TRUNCATE_EXISTING));

  enum Kind {
    WRITE_FILE,
    APPEND_FILE,
    READ_FILE,
    CREATE_FILE,
    MKDIR,
    MKDIRS,
    DELETE,
    MOVE,
    REPLACE,
    COPY,
    COPY_OVER,
    LIST,
    STAT,
    SAME_FILE,
    SET_USER,
    SET_TIME,
    OPEN,
    REOPEN,
    PUT,
    PUT_AT,
    GET,
    GET_AT,
    SEEK,
    TRUNCATE,
    TRANSFER,
    FORCE,
    CLOSE
  }

  record Call(Kind kind, String path, String other, int number, int length) {}

  @Provide
  Arbitrary<List<Call>> calls() {
    return Combinators.combine(
            Arbitraries.of(Kind.class),
            Arbitraries.of(PATHS),
            Arbitraries.of(PATHS),
            Arbitraries.integers().between(0, 9000),
            Arbitraries.integers().between(1, 6000))
        .as(Call::new)
        .list()
        .ofMaxSize(150);
  }

  @Property(tries = 200, seed = "1")
  void agreeOnEveryCallAndOnWhatARemountShows(@ForAll("calls") List<Call> calls)
      throws IOException {
    Chip chip = Chip.of(PART);
    try (FileSystem jimfs =
        Jimfs.newFileSystem(
            Configuration.unix().toBuilder()
                .setWorkingDirectory("/")
                .setAttributeViews("basic", "user")
                .build())) {
      Client expected = new Client(jimfs);
      Client actual = new Client(FlashFileSystem.format(chip.flash()));
      for (Call call : calls) {
        if (!isDeliberatelyDifferent(call, jimfs)) {
          String result = expected.attempt(call);
          assertThat(actual.attempt(call)).as("%s", call).isEqualTo(result);
          Statistics.collect(result.endsWith("Exception") ? result : "worked");
        }
      }
      assertThat(contents(actual.system)).isEqualTo(contents(jimfs));
      actual.system.close();
      chip.powerCycle();
      assertThat(contents(FlashFileSystem.mount(chip.flash()))).isEqualTo(contents(jimfs));
    }
    Statistics.coverage(
        coverage ->
            Stream.of(
                    "worked",
                    "NoSuchFileException",
                    "FileAlreadyExistsException",
                    "DirectoryNotEmptyException",
                    "NotDirectoryException",
                    "FileSystemException",
                    "ClosedChannelException",
                    "NonWritableChannelException")
                .forEach(result -> coverage.check(result).count(count -> count > 5)));
  }

  /** The calls on which flash follows the JDK's Unix provider, and Jimfs does not. */
  private static boolean isDeliberatelyDifferent(Call call, FileSystem jimfs) {
    Path from = jimfs.getPath(call.path).toAbsolutePath().normalize();
    Path to = jimfs.getPath(call.other).toAbsolutePath().normalize();
    return switch (call.kind) {
      case MKDIRS -> call.path.contains("..");
      case OPEN, REOPEN ->
          Files.isDirectory(from)
              && Collections.disjoint(
                  OPTIONS.get(call.number % OPTIONS.size()), Set.of(WRITE, APPEND));
      case MOVE, REPLACE ->
          from.getNameCount() == 0
              || (to.startsWith(from) && !to.equals(from) && Files.isDirectory(from));
      default -> false;
    };
  }

  static Map<String, String> contents(FileSystem system) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(system.getPath("/"))) {
      for (Path path : paths.toList()) {
        Map<String, Object> user = new TreeMap<>(Files.readAttributes(path, "user:*"));
        user.replaceAll((name, value) -> digest((byte[]) value));
        contents.put(
            path.toString(),
            (Files.isDirectory(path) ? "directory" : digest(Files.readAllBytes(path))) + user);
      }
    }
    return contents;
  }

  private static String digest(byte[] bytes) {
    return bytes.length + " bytes, hash " + Arrays.hashCode(bytes);
  }

  /** Makes calls on one filesystem, and keeps two channels between them. */
  private static final class Client {
    final FileSystem system;
    private final FileChannel[] channels = new FileChannel[2];
    private final Set<FileChannel> appending = new HashSet<>();

    Client(FileSystem system) throws IOException {
      this.system = system;
      Arrays.fill(channels, FileChannel.open(system.getPath("/a"), READ, WRITE, CREATE));
      Files.createDirectory(system.getPath("/d"));
    }

    String attempt(Call call) {
      byte[] data = new byte[call.length];
      new Random(call.number).nextBytes(data);
      try {
        return String.valueOf(
            call.kind.compareTo(Kind.OPEN) < 0 ? onPath(call, data) : onChannel(call, data));
      } catch (IOException | RuntimeException e) {
        return e.getClass().getSimpleName();
      }
    }

    private Object onPath(Call call, byte[] data) throws IOException {
      Path path = system.getPath(call.path);
      Path other = system.getPath(call.other);
      return switch (call.kind) {
        case WRITE_FILE -> Files.write(path, data);
        case APPEND_FILE -> Files.write(path, data, APPEND);
        case READ_FILE -> digest(Files.readAllBytes(path));
        case CREATE_FILE -> Files.createFile(path);
        case MKDIR -> Files.createDirectory(path);
        case MKDIRS -> Files.createDirectories(path);
        case DELETE -> Files.deleteIfExists(path);
        case MOVE -> Files.move(path, other);
        case REPLACE -> Files.move(path, other, REPLACE_EXISTING);
        case COPY -> Files.copy(path, other, COPY_ATTRIBUTES);
        case COPY_OVER -> Files.copy(path, other, REPLACE_EXISTING);
        case LIST -> {
          List<String> names = new ArrayList<>();
          try (DirectoryStream<Path> stream =
              Files.newDirectoryStream(path, call.number % 2 == 0 ? "*" : "{a,[d-f]}")) {
            stream.forEach(entry -> names.add(entry.toString()));
          }
          yield names.stream().sorted().toList();
        }
        case STAT ->
            new TreeMap<>(Files.readAttributes(path, "size,isDirectory,isRegularFile"))
                + " "
                + path.toRealPath();
        case SAME_FILE ->
            Files.exists(path) && Files.exists(other) && Files.isSameFile(path, other);
        case SET_USER ->
            Files.setAttribute(
                path, "user:n" + call.number % 2, Arrays.copyOf(data, call.length % 40));
        default ->
            Files.getLastModifiedTime(
                Files.setLastModifiedTime(path, FileTime.fromMillis(call.number)));
      };
    }

    private Object onChannel(Call call, byte[] data) throws IOException {
      FileChannel channel = channels[call.length % 2];
      ByteBuffer buffer =
          call.number % 3 == 0
              ? ByteBuffer.allocateDirect(data.length).put(data).flip()
              : ByteBuffer.wrap(data);
      Object result =
          switch (call.kind) {
            case OPEN, REOPEN -> {
              Set<OpenOption> options = OPTIONS.get(call.number % OPTIONS.size());
              channel = FileChannel.open(system.getPath(call.path), options);
              if (options.contains(APPEND)) {
                appending.add(channel);
              }
              channels[call.length % 2] = channel;
              yield "opened";
            }
            case PUT ->
                channel.write(new ByteBuffer[] {buffer, ByteBuffer.allocate(call.number % 5)});
            case PUT_AT -> channel.write(buffer, call.number);
            case GET -> channel.read(buffer);
            case GET_AT -> channel.read(buffer, call.number);
            case SEEK -> channel.position(call.number).isOpen();
            case TRUNCATE -> channel.truncate(call.number).isOpen();
            case TRANSFER ->
                channel.transferTo(
                    call.number, call.length, Channels.newChannel(OutputStream.nullOutputStream()));
            case FORCE -> {
              channel.force(true);
              yield "forced";
            }
            default -> {
              channel.close();
              yield "closed";
            }
          };
      // An appending channel is at the end, as in the JDK. Jimfs moves it there only to write.
      long position = appending.contains(channel) ? 0 : channel.position();
      return List.of(result, buffer.position(), buffer.flip().hashCode(), position, channel.size());
    }
  }
}
