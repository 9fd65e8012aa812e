package dev.norkit.chip;

import static dev.norkit.chip.Parts.micros;
import static dev.norkit.chip.Parts.millis;

import dev.norkit.chip.Part.Time;
import dev.norkit.chip.SpiPart.Delay;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** The built-in SPI parts. docs/parts.md says which of the figures are unconfirmed. */
final class SpiParts {
  private static final int KIB = 1024;
  private static final long MHZ = 1_000_000;
  private static final Time UNSTATED = new Time(0, 0);

  private static final String WINBOND_HEADER = "53464450 050100FF 00050110 800000FF";
  private static final String MACRONIX_HEADER = "53464450 060100FF 00060110 300000FF";
  private static final String GIGADEVICE_HEADER =
      "53464450 000101FF 00000109 300000FF C8000103 600000FF";

  private SpiParts() {}

  static List<SpiPart> all() {
    return List.of(
        w25q("W25Q32JV", 0x16, millis(10_000, 50_000), 0xFFF920E5, 0xC214EA82, 0x80F830E9),
        w25q("W25Q128JV", 0x18, millis(40_000, 200_000), 0xFFF920E5, 0xC914EA82, 0x80F830E9),
        w25q("W25Q256JV", 0x19, millis(80_000, 400_000), 0xFFFB20E5, 0xD314EA82, 0xA5F970E9),
        withSecondMode(mx25rLowPower(), mx25rHighPerformance()),
        withSecondMode(mx25rHighPerformance(), mx25rLowPower()),
        gd25q32c());
  }

  /** The dwords are those of the SFDP table that differ within the family. */
  private static SpiPart w25q(
      String name, int log2Size, Time chipErase, int dword1, int dword11, int dword16) {
    SpiPartBuilder part =
        start(name, 0xEF4000 | log2Size, 133, 50)
            .byteTimes(micros(32, 192), micros(3, 18))
            .pageTime(micros(400, 3000))
            .chipEraseTime(chipErase)
            .statusWriteTime(millis(10, 15))
            .currents(new Currents(3.3, 8, 50e6 / 8, 20, 20, 0.010, 0.001));
    erases(part, millis(45, 400), millis(120, 1600), millis(150, 2000));
    delays(part, 20, 512, 512, 3, 3, 30, 30, 5000);
    int[] basic = {
      dword1,
      (8 << log2Size) - 1,
      0x6B08EB44,
      0xBB423B08,
      0xFFFFFFFE,
      0x0000FFFF,
      0xEB40FFFF,
      0x520F200C,
      0x0000D810,
      0x00A60236,
      dword11,
      0x337663E9,
      0x757A757A,
      0x5CD5A2F7,
      0xFF4DF719,
      dword16
    };
    part.sfdp = put(sfdp(WINBOND_HEADER), 0x80, basic);
    return part.build();
  }

  private static SpiPartBuilder mx25rLowPower() {
    SpiPartBuilder part =
        start("MX25R6435F", 0xC22817, 33, 33)
            .byteTimes(micros(40, 100), UNSTATED)
            .pageTime(micros(3200, 10_000))
            .chipEraseTime(millis(120_000, 240_000))
            .statusWriteTime(millis(10, 30))
            .currents(new Currents(3.3, 2.2, 33e6 / 8, 3.5, 3.1, 0.005, 0.000007));
    erases(part, millis(58, 240), millis(1000, 3000), millis(800, 3500));
    return mx25r(part, 60);
  }

  private static SpiPartBuilder mx25rHighPerformance() {
    SpiPartBuilder part =
        start("MX25R6435F-HP", 0xC22817, 80, 33)
            .byteTimes(micros(32, 100), micros(1, 1))
            .pageTime(micros(850, 4000))
            .chipEraseTime(millis(50_000, 150_000))
            .statusWriteTime(micros(9500, 20_000))
            .currents(new Currents(3.3, 3.8, 80e6 / 8, 5.8, 3.5, 0.009, 0.000007));
    erases(part, millis(40, 240), millis(240, 1500), millis(480, 3000));
    mx25r(part, 40).highPerformance = true;
    return part;
  }

  private static SpiPartBuilder mx25r(SpiPartBuilder part, int suspendMicros) {
    delays(
        part.dialect(SpiPart.Dialect.MACRONIX), suspendMicros, 280, 100, 10, 35, 30, 12_000, 800);
    int[] basic = {
      0xFFF120E5, 0x03FFFFFF, 0x6B08EB44, 0xBB043B08, 0xFFFFFFEE, 0xFF00FFFF, 0xFF00FFFF,
      0x520F200C, 0xFF00D810, 0x00F57223, 0xCC04ED82, 0x44688344, 0xB030B030, 0x5CD5C4F7,
      0xFF29BE00, 0xFFFFD0F0
    };
    part.sfdp = put(sfdp(MACRONIX_HEADER), 0x30, basic);
    return part;
  }

  private static SpiPart withSecondMode(SpiPartBuilder atPowerUp, SpiPartBuilder other) {
    atPowerUp.otherPowerMode = other.build();
    return atPowerUp.build();
  }

  private static SpiPart gd25q32c() {
    SpiPartBuilder part =
        start("GD25Q32C", 0xC84016, 104, 80)
            .dialect(SpiPart.Dialect.GIGADEVICE)
            .byteTimes(micros(30, 50), new Time(2500, 12_000))
            .pageTime(micros(600, 2400))
            .chipEraseTime(millis(15_000, 30_000))
            .statusWriteTime(millis(5, 30))
            .currents(new Currents(3.3, 15, 104e6 / 8, 20, 20, 0.001, 0.001));
    erases(part, millis(50, 300), millis(150, 1600), millis(250, 2000));
    delays(part, 20, 100, 100, 20, 20, 30, 12_000, 1800);
    int[] basic = {
      0xFFF120E5,
      0x01FFFFFF,
      0x6B08EB44,
      0xBB423B08,
      0xFFFFFFEE,
      0xFF00FFFF,
      0xFF00FFFF,
      0x520F200C,
      0xFF00D810
    };
    part.sfdp =
        put(put(sfdp(GIGADEVICE_HEADER), 0x30, basic), 0x60, 0x27003600, 0x6477F99E, 0xFFFFEBFC);
    return part.build();
  }

  /** The last byte of the ID is log2 of the size. */
  private static SpiPartBuilder start(String name, int id, int megahertz, int plainReadMegahertz) {
    return new SpiPartBuilder(name, Geometry.uniform((1 << (id & 0xFF)) / (4 * KIB), 4 * KIB))
        .jedecId(id)
        .maxClockHertz(megahertz * MHZ)
        .plainReadClockHertz(plainReadMegahertz * MHZ);
  }

  private static void erases(SpiPartBuilder part, Time of4k, Time of32k, Time of64k) {
    part.eraseTime(of4k).largeErase(32 * KIB, 0x52, of32k).largeErase(64 * KIB, 0xD8, of64k);
  }

  /** In the order of {@link Delay}. */
  private static void delays(SpiPartBuilder part, int... micros) {
    int next = 0;
    for (Delay delay : Delay.values()) {
      part.delay(delay, micros[next++] * 1000L);
    }
  }

  private static byte[] sfdp(String header) {
    byte[] table = new byte[256];
    Arrays.fill(table, (byte) 0xFF);
    return ByteBuffer.wrap(table).put(HexFormat.of().parseHex(header.replace(" ", ""))).array();
  }

  private static byte[] put(byte[] table, int address, int... dwords) {
    ByteBuffer.wrap(table).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(address / 4, dwords);
    return table;
  }
}
