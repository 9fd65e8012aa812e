package dev.norkit.fs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.Chip;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.powercut.TinyPart;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Ties the code to docs/format-1.md, and to the volumes that releases have stored. The images hold
 * collected blocks, holes, tombstones, verdicts and torn tails. They are never regenerated: a new
 * format version adds its own.
 */
class FormatTest {
  private static Flash load(String name) throws IOException {
    try (InputStream in = FormatTest.class.getResourceAsStream(name)) {
      byte[] image = in.readAllBytes();
      Chip chip = Chip.of(TinyPart.of(VolumeInfo.find(image).get(0).geometry()));
      chip.load(0, image);
      return chip.flash();
    }
  }

  private static byte[] pattern(int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (7 * i + length);
    }
    return bytes;
  }

  /** The expected bytes were worked out from the document, not taken from the code. */
  @Test
  void writesTheDocumentedBytes() {
    Chip chip = Rigs.tiny(2, 1024);
    Store.format(chip.flash(), Rigs.FORMAT_1).write("k", 5, "hi".getBytes(UTF_8), 0, 2);
    String label = "4e4f524b010100000100000000000000010000000100020000040000bc1d4822";
    String stamp = "0000010000000000000000000000005a5c90ab18";
    String header = label + "00000000" + "ffffffff" + stamp + "00000000" + "ff".repeat(36);
    String notes =
        "e80000000a00a614000001000000000000005478fa350000" + "e8000000020006d70000d3d442cc0000";
    String key = "f8020000010009906bff72947fc30000";
    String hole = "f903000005000000000000002896289688580000";
    String data = "ec0300000200050000003d2468699d3d77160000";
    assertThat(HexFormat.of().formatHex(chip.dump(0, 200)))
        .isEqualTo(header + notes + key + hole + data + "ffffffff");
  }

  @Test
  void opensAStoreOfVersion1() throws IOException {
    Store store = Store.mount(load("v1-store.bin"));
    store.put("new", pattern(700));
    byte[] sparse = new byte[1003];
    System.arraycopy(pattern(3), 0, sparse, 1000, 3);
    Map<String, byte[]> expected =
        Map.of(
            "empty",
            pattern(0),
            "hot",
            pattern(33),
            "large",
            pattern(1500),
            "new",
            pattern(700),
            "schlüssel",
            pattern(5),
            "sparse",
            sparse);
    assertThat(store.keys()).hasSameElementsAs(expected.keySet());
    expected.forEach((key, value) -> assertThat(store.get(key).orElseThrow()).isEqualTo(value));
    assertThat(store.volume().check().damage()).isEmpty();
  }

  @Test
  void opensAFilesystemOfVersion1() throws IOException {
    FlashFs fs = FlashFs.mount(load("v1-filesystem.bin"));
    fs.writeFile("new", pattern(700));
    assertThat(Rigs.contents(fs))
        .containsOnly(
            Map.entry("etc/", pattern(0)),
            Map.entry("etc/empty/", pattern(0)),
            Map.entry("etc/größe", pattern(1500)),
            Map.entry("etc/größe@type", pattern(3)),
            Map.entry("hot", pattern(50)),
            Map.entry("log", Arrays.copyOf(Arrays.copyOf(pattern(300), 200), 1000)),
            Map.entry("new", pattern(700)));
    assertThat(fs.stat("etc").modified()).contains(Instant.parse("2026-12-21T12:00:00Z"));
  }

  @Test
  void opensASectorDeviceOfVersion1() throws IOException {
    SectorDevice disk = SectorDevice.mount(load("v1-sectors.bin"));
    byte[] expected = new byte[6 * 512];
    System.arraycopy(pattern(1536), 0, expected, 512, 1536);
    Arrays.fill(expected, 1024, 1536, (byte) 0);
    byte[] found = new byte[disk.sectorCount() * 512];
    disk.read(0, disk.sectorCount(), found, 0);
    assertThat(found).isEqualTo(expected);
  }
}
