package dev.norkit.cli.internal.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConvertCommandTest {
  private static final int CHIP = 256 << 10;

  @TempDir Path folder;
  private final byte[] data = new byte[70_002];

  @BeforeEach
  void writeData() throws IOException {
    new Random(1).nextBytes(data);
    Files.write(folder.resolve("data.bin"), data);
  }

  /** The bases make objcopy use segment and linear records, and S1, S2 and S3. */
  @ParameterizedTest
  @CsvSource({
    "ihex, hex, 0", "ihex, hex, 0x8FFF3", "ihex, hex, 0x60000000",
    "srec, srec, 0", "srec, s37, 0xFFFFF3", "srec, mot, 0x70000000"
  })
  void agreesWithObjcopyBothWays(String format, String extension, String base) throws Exception {
    tool("objcopy -I binary -O " + format + " --change-addresses " + base + " data.bin theirs");
    convert("theirs", "read.bin", "--base", base);
    assertThat(folder.resolve("read.bin")).hasBinaryContent(padded(data, 0));

    convert("data.bin", "ours." + extension, "--base", base);
    tool("objcopy -I " + format + " -O binary ours." + extension + " back.bin");
    assertThat(folder.resolve("back.bin")).hasBinaryContent(data);
  }

  @ParameterizedTest
  @CsvSource({"-intel, srec, -motorola", "-motorola, hex, -intel"})
  void keepsAddressesAndGapsAsSrecCatSeesThem(String from, String extension, String to)
      throws Exception {
    tool(
        "srec_cat data.bin -binary -exclude 5 0x1003 -offset 0xFFFC0000"
            + " -execution-start-address 0xFFFC0100 -o theirs "
            + from
            + " -obs=200");
    convert("theirs", "ours." + extension, "--base", "0xFFFC0000");

    tool("srec_cmp theirs " + from + " ours." + extension + " " + to);
  }

  @Test
  void swapsBytesAsObjcopyDoes() throws Exception {
    tool("objcopy -I binary -O binary --reverse-bytes=2 data.bin theirs");

    convert("data.bin", "data.bin", "--swap-bytes");

    assertThat(folder.resolve("data.bin"))
        .hasBinaryContent(padded(Files.readAllBytes(folder.resolve("theirs")), 0));
  }

  @Test
  void placesAPartitionAndSaysThatItPads() throws IOException {
    Run run = convert("data.bin", "chip.bin", "--offset", "64K");

    assertThat(run.err()).contains("padded with FF");
    assertThat(folder.resolve("chip.bin")).hasBinaryContent(padded(data, 65_536));
  }

  @Test
  void aRefusedInputLeavesTheOutputAlone() throws IOException {
    Files.write(folder.resolve("long.bin"), new byte[CHIP + 2]);
    Files.write(folder.resolve("odd.bin"), new byte[3]);
    Files.write(folder.resolve("empty.bin"), new byte[0]);

    assertThat(run("long.bin", "data.bin").err()).contains("do not fit in a chip of 256 KiB");
    assertThat(run("odd.bin", "data.bin", "--swap-bytes").err()).contains("is odd");
    assertThat(run("empty.bin", "data.bin").err()).contains("holds no data");
    assertThat(run("none.bin", "data.bin").err()).contains("none.bin: no such file");
    assertThat(folder.resolve("data.bin")).hasBinaryContent(data);
  }

  private Run convert(String in, String out, String... options) {
    Run run = run(in, out, options);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  @Test
  void aLinkersOutputIsNotTakenForRawBytesUnlessNamedSo() throws IOException {
    byte[] elf = {0x7F, 'E', 'L', 'F', 1, 1, 1, 0};
    Files.write(folder.resolve("firmware.elf"), elf);
    Files.write(folder.resolve("firmware.bin"), elf);

    Run refused = run("firmware.elf", "out.hex");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("is an ELF file", "objcopy");
    assertThat(folder.resolve("out.hex")).doesNotExist();
    assertThat(run("firmware.bin", "out.hex").status()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          a.txt  > @0000|01 02 03 04|q|                  > is TI-TXT, which
          a.bin  > @0000|01 02 03 04|q|                  > is TI-TXT, which
          a.rom  > // boot|@00000010 DEADBEEF 01020304|  > is Verilog VMEM
          a.v    > @00000000|01 02 03 04|                > is TI-TXT or Verilog VMEM
          a.mif  > WIDTH=8;|CONTENT BEGIN|0 : 1;|END;    > is a MIF
          a.mem  > DEADBEEF|01020304|                    > is text with no Intel HEX
          dump   > 00000000: dead beef  ....|            > is text with no Intel HEX
          """)
  void textIsTakenAsRawBytesOnlyWhenAsked(String name, String lines, String message)
      throws IOException {
    Path file = Files.writeString(folder.resolve(name), lines.replace("|", "\r\n"));

    Run refused = run(name, "out.bin");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
    assertThat(folder.resolve("out.bin")).doesNotExist();

    convert(name, "out.bin", "--raw");
    assertThat(folder.resolve("out.bin")).hasBinaryContent(padded(Files.readAllBytes(file), 0));
  }

  @Test
  void aChipThatBeginsWithTextIsStillRaw() throws IOException {
    byte[] chip = padded("a line of text\n".repeat(6000).getBytes(UTF_8), 0);
    Files.write(folder.resolve("readback"), chip);

    convert("readback", "out.bin");

    assertThat(folder.resolve("out.bin")).hasBinaryContent(chip);
  }

  @Test
  void aStartAddressInTheEndRecordIsKept() throws IOException {
    Files.writeString(folder.resolve("old.hex"), ":04001000DEADBEEFB4\n:00123401B9\n");

    convert("old.hex", "new.hex");
    convert("old.hex", "new.srec");

    assertThat(folder.resolve("new.hex")).content().contains(":0400000500001234B1");
    assertThat(folder.resolve("new.srec")).content().contains("S804001234B5");
  }

  private Run run(String in, String out, String... options) {
    Stream<Object> start =
        Stream.of("convert", folder.resolve(in), folder.resolve(out), "--part", "M29F200B");
    return Run.norkit(Stream.concat(start, Stream.of(options)).toArray());
  }

  private void tool(String line) throws Exception {
    String[] words = line.split(" ");
    ProcessBuilder builder =
        new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true);
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      process = abort(words[0] + " is not installed");
    }
    String output = new String(process.getInputStream().readAllBytes());
    assertThat(process.waitFor()).as(output).isZero();
  }

  private static byte[] padded(byte[] bytes, int offset) {
    byte[] chip = new byte[CHIP];
    Arrays.fill(chip, (byte) 0xFF);
    System.arraycopy(bytes, 0, chip, offset, bytes.length);
    return chip;
  }
}
