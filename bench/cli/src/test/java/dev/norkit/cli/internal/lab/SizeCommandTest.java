package dev.norkit.cli.internal.lab;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SizeCommandTest {
  private static final int BLOCK = 4096;

  @TempDir Path folder;

  @Test
  void theGatePassesTheSizeThatIsFoundAndFailsOneBlockLess() throws IOException {
    Run run = size(scenario(2, "store", 1), "--json");
    int blocks = run.json().get("sizeBytes").asInt() / BLOCK;

    assertThat(run.status()).isZero();
    assertThat(blocks).isGreaterThan(2);
    assertThat(run.json().get("years").asDouble()).isGreaterThanOrEqualTo(0.5);
    assertThat(gate(scenario(blocks, "store", 1))).isZero();
    assertThat(gate(scenario(blocks - 1, "store", 1))).isEqualTo(1);
  }

  @Test
  void theNeedIsToldEvenIfOtherPartitionsTakeTheRoom() throws IOException {
    Run run = size(scenario(2, "store", 30));

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("\"data\" needs", "leave no room", "\"app\"");
  }

  @Test
  void moreRoomDoesNotHelpALayoutWithFixedAddresses() throws IOException {
    Path scenario = scenario(2, "in-place", 1);

    assertThat(size(scenario).out()).contains("no room", "does not spread its wear");
    Run json = size(scenario, "--json");
    assertThat(json.status()).isEqualTo(1);
    assertThat(json.json().get("sizeBytes").isNull()).isTrue();
  }

  @Test
  void aReservedPartitionCannotBeSized() throws IOException {
    Run run = norkit("size", scenario(2, "store", 1), "--partition", "app", "--years", "1");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("unknown data partition \"app\"");
  }

  private static Run size(Path scenario, String... more) {
    Stream<Object> start = Stream.of("size", scenario, "--partition", "data", "--years", "0.5");
    return norkit(Stream.concat(start, Stream.of(more)).toArray());
  }

  private static int gate(Path scenario) {
    return norkit("wear", scenario, "--require-years", "0.5").status();
  }

  private Path scenario(int dataBlocks, String layout, int appBlocks) throws IOException {
    Files.writeString(folder.resolve("chip.toml"), "like = 'M29W800AB'\nblocks = '32 x 4K'");
    return Files.writeString(
        folder.resolve("product.toml"),
        """
        part = "chip.toml"
        endurance = 40
        [[partition]]
        name = "data"
        size = %d
        layout = "%s"
        [[partition]]
        name = "app"
        size = %d
        layout = "reserved"
        [[activity]]
        action = "rewrite"
        path = "state"
        size = 200
        every = "1h"
        """
            .formatted(dataBlocks * BLOCK, layout, appBlocks * BLOCK));
  }
}
