package dev.norkit.chip.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LockedFileTest {
  private static final int ROUNDS = 25;

  @TempDir Path folder;
  private Path file;

  /** Another process: counts up in the file, or stops for good halfway through replacing it. */
  static final class Writer {
    public static void main(String[] args) throws IOException {
      if (args[1].equals("count")) {
        count(Path.of(args[0]));
      } else {
        LockedFile.lock(Path.of(args[0]))
            .replace(
                out -> {
                  out.write('9');
                  Runtime.getRuntime().halt(9);
                });
      }
    }

    static void count(Path file) throws IOException {
      for (int i = 0; i < ROUNDS; i++) {
        try (LockedFile locked = LockedFile.lock(file)) {
          String next = String.valueOf(Integer.parseInt(Files.readString(file)) + 1);
          locked.replace(out -> out.write(next.getBytes(UTF_8)));
        }
      }
    }
  }

  @BeforeEach
  void startAtZero() throws IOException {
    file = Files.writeString(folder.resolve("image.bin"), "0");
  }

  @Test
  void writersInSeveralProcessesLoseNothing() throws Exception {
    List<Process> others = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      others.add(start("count"));
    }
    Writer.count(file);
    for (Process other : others) {
      assertThat(other.waitFor()).isZero();
    }

    assertThat(file).hasContent(String.valueOf(4 * ROUNDS));
    assertThat(folder.toFile().list()).containsExactly("image.bin");
  }

  @Test
  void aKilledWriterLeavesTheOldFileAndBlocksNobody() throws Exception {
    assertThat(start("die").waitFor()).isEqualTo(9);
    assertThat(file).hasContent("0");

    Writer.count(file);
    assertThat(folder.toFile().list()).containsExactly("image.bin");
  }

  @Test
  void aFullDiskLeavesTheOldFile() throws IOException {
    LockedFile.Contents failing =
        out -> {
          out.write('9');
          throw new IOException("No space left on device");
        };
    try (LockedFile locked = LockedFile.lock(file)) {
      assertThatThrownBy(() -> locked.replace(failing)).hasMessageContaining("left unchanged");
    }

    assertThat(file).hasContent("0");
    assertThat(folder.toFile().list()).containsExactly("image.bin");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkSharesTheLockAndKeepsItsTargetsPermissions() throws IOException {
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
    try (LockedFile locked = LockedFile.lock(link)) {
      assertThat(LockedFile.tryLock(file)).isEmpty();
      locked.replace(out -> out.write('1'));
    }

    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("1");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  private Process start(String task) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    return new ProcessBuilder(java, "-cp", classes, Writer.class.getName(), file.toString(), task)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }
}
