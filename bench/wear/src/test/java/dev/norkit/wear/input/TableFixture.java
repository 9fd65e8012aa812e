package dev.norkit.wear.input;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Reads tables from a file whose name says nothing of its kind. */
abstract class TableFixture {
  @TempDir Path folder;

  PartitionTable read(String text) throws IOException {
    return PartitionTable.read(Files.writeString(folder.resolve("table"), text));
  }

  PartitionTable read(byte[] bytes) throws IOException {
    return PartitionTable.read(Files.write(folder.resolve("table"), bytes));
  }

  void assertRefused(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  /** The only device's partitions, as name, offset and size in hex. */
  static List<String> rows(PartitionTable table) {
    return rows(table.device());
  }

  static List<String> rows(PartitionTable.Device device) {
    return device.partitions().stream()
        .map(p -> String.format("%s %x %x", p.name(), p.offset(), p.sizeBytes().orElse(0)))
        .toList();
  }
}
