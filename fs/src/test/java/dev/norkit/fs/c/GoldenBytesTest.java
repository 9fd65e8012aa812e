package dev.norkit.fs.c;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.life.Chips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/** Builds a tiny volume by the rules of docs/format.md, with none of the store's code. */
class GoldenBytesTest {
  private static final int ID = 0x12345678;
  private static final int SEGMENT = 2048;
  private static final int UNIT = 2;
  private static final int LATCH = 5 * UNIT;
  private static final int SLOTS = 16;
  private static final int LOG_START = 154;
  private static final long FIRST_POINTER = 64 * SEGMENT; // round 1, logical number 0
  private static final int MORE = 8;

  private final byte[] bytes = new byte[2 * SEGMENT];
  private int at;

  @Test
  void theStoreWritesWhatThePageDescribes() {
    FlashChip chip = Chips.of(Chips.Kind.SPI, Geometry.uniform(2, SEGMENT), 1);
    FlashFs.format(chip.flash(), Device.FORMAT_2.withVolumeId(ID))
        .writeFile("a", "hello".getBytes(UTF_8));
    FlashFs.mount(chip.flash());
    assertThat(HexFormat.of().formatHex(chip.dump())).isEqualTo(HexFormat.of().formatHex(volume()));
  }

  @Test
  void theExampleOnThePageIsThatVolume() throws IOException {
    byte[] shown = new byte[bytes.length];
    Arrays.fill(shown, (byte) 0xFF);
    String page = Files.readString(Path.of("../docs/format.md"));
    var row = Pattern.compile("(?m)^ *(\\d+)  ((?:[0-9A-F]{2} )+) ").matcher(page);
    while (row.find()) {
      byte[] field = HexFormat.ofDelimiter(" ").parseHex(row.group(2).strip());
      System.arraycopy(field, 0, shown, Integer.parseInt(row.group(1)), field.length);
    }
    assertThat(Arrays.copyOf(shown, SEGMENT)).isEqualTo(Arrays.copyOf(volume(), SEGMENT));
  }

  private byte[] volume() {
    Arrays.fill(bytes, (byte) 0xFF);
    label(SEGMENT);
    at += LATCH + UNIT + LATCH + 16;
    mark(); // ready
    label(0);
    at += LATCH; // spoiled
    mark(); // taken
    at += LATCH; // complete
    salted(0, 0, 1, 0, 0, 0, LOG_START, 0, 0, 0, 0, 0); // the stamp, with generation 256
    mark(); // ready
    mark(); // opened
    salted(1, 0, 0, 0); // the epoch
    at += 2 * UNIT; // superseded, condemned
    mark(); // the first try of confirmed
    at += 3 * UNIT;
    mark();
    at += LATCH + (SLOTS - 1) * UNIT; // cancelled, slots
    assertThat(at).isEqualTo(LOG_START);

    // The state with logical number 0 in use; two segments, both erased once; no runs.
    int[] checkpoint = {0, 0, 0, 1, 0, 0, 0, 0, 2, 1, 0, 0, 0, 0};
    int guard = crc16(checkpoint, checkpoint.length - 2);
    checkpoint[checkpoint.length - 2] = guard & 0xFF;
    checkpoint[checkpoint.length - 1] = guard >> 8;
    record(5, new long[] {checkpoint.length}, checkpoint);

    // One batch: the bytes of object 2, the flag for that number, and the name in the root.
    record(1 | MORE, new long[] {2, 5}, 'h', 'e', 'l', 'l', 'o');
    record(2 | MORE | 16 | 64, new long[] {0, 2, 0, 1});
    long key = 1L << 62 | 1L << 38 | (crc32(new byte[] {'a'}, 0, 1) & 0x7FFFFF) << 15;
    long growthLessLength = 46; // the writer's own measure, which the page leaves open
    long[] fields = {key >> 33, key % (1L << 33) / 1024, 3, 2 * growthLessLength};
    record(1 | 32 | 128, fields, 1, 'a', 8 * 2);

    record(4, new long[] {0}); // the second mount's seal
    return bytes;
  }

  private void label(int address) {
    at = address;
    put('N', 'O', 'R', 'K', 2, 2, 0, 1);
    number(ID, 4);
    number(address, 4);
    number(1, 4);
    number(4, 2);
    for (int count : new int[] {0, 2, 0, 0}) {
      number(count, 2);
      number(SEGMENT, 4);
    }
    number(crc32(bytes, address, at), 4);
  }

  private void record(int tag, long[] varints, int... payload) {
    long salt = salt(FIRST_POINTER + at);
    mark();
    int header = at;
    put(tag);
    for (long varint : varints) {
      for (; varint > 127; varint >>= 7) {
        put((int) varint | 128);
      }
      put((int) varint);
    }
    int[] soFar = new int[at - header];
    Arrays.setAll(soFar, i -> bytes[header + i] & 0xFF);
    number(crc16(soFar, soFar.length) ^ salt >> 16, 2);
    put(payload);
    number(crc32(bytes, header, at) ^ salt, 4);
    at += at % UNIT;
    if ((tag & MORE) == 0) {
      mark();
    }
  }

  private void salted(int... field) {
    int address = at;
    put(field);
    number(crc32(bytes, address, at) ^ salt(address), 4);
  }

  private void mark() {
    number(0, UNIT);
  }

  private void number(long value, int length) {
    for (int i = 0; i < length; i++) {
      put((int) (value >> 8 * i));
    }
  }

  private void put(int... values) {
    for (int value : values) {
      bytes[at++] = (byte) value;
    }
  }

  private static long salt(long x) {
    return x * 0x9E3779B97F4A7C15L >>> 32 ^ ID;
  }

  private static long crc32(byte[] data, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(data, from, to - from);
    return crc.getValue();
  }

  private static int crc16(int[] data, int length) {
    int crc = 0xFFFF;
    for (int i = 0; i < length; i++) {
      crc ^= data[i] << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = crc << 1 ^ ((crc & 0x8000) == 0 ? 0 : 0x11021);
      }
    }
    return crc;
  }
}
