package dev.norkit.fs.nio;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import dev.norkit.powercut.TinyPart;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PowerCutTest {
  private static Operation<FlashFileSystem, Map<String, String>> write(String name, String text) {
    return Operation.of("write " + name, fs -> Files.writeString(fs.getPath(name), text));
  }

  @Test
  void eachCallOfFilesIsWholeOrAbsentWhereverItIsCut() {
    List<Operation<FlashFileSystem, Map<String, String>>> calls =
        List.of(
            write("a", "the first"),
            write("b", "the second"),
            Operation.of("append", fs -> Files.writeString(fs.getPath("a"), " and more", APPEND)),
            Operation.of("label", fs -> Files.setAttribute(fs.getPath("a"), "user:x", new byte[2])),
            Operation.of(
                "copy over",
                fs ->
                    Files.copy(
                        fs.getPath("a"), fs.getPath("b"), REPLACE_EXISTING, COPY_ATTRIBUTES)),
            Operation.of("mkdir", fs -> Files.createDirectory(fs.getPath("d"))),
            Operation.of(
                "move over a directory",
                fs -> Files.move(fs.getPath("b"), fs.getPath("d"), REPLACE_EXISTING)),
            Operation.of("delete", fs -> Files.delete(fs.getPath("a"))));
    Report report =
        PowerCuts.on(
                Chip.of(TinyPart.of(Geometry.uniform(4, 2048))),
                FlashFileSystem::mount,
                JimfsDifferentialTest::contents)
            .format(FlashFileSystem::format)
            .afterRecovery(List.of(write("later", "works")))
            .depth(0)
            .check(calls);
    assertThat(report.cuts()).isGreaterThan(500);
  }
}
