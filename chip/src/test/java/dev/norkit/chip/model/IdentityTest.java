package dev.norkit.chip.model;

import static dev.norkit.chip.model.Socket.HERE;
import static dev.norkit.chip.model.Socket.THERE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
  @ParameterizedTest
  @CsvSource({
    "M29W800AT, 0x20, 0x00D7", "M29W800AB, 0x20, 0x005B", "M29W320DT, 0x20, 0x22CA",
    "M29W320DB, 0x20, 0x22CB", "M29F200T, 0x20, 0x00D3", "M29F200B, 0x20, 0x00D4",
    "MX29LV800T, 0xC2, 0x22DA", "MX29LV800B, 0xC2, 0x225B", "EN29F800T, 0x1C, 0x2289",
    "EN29F800B, 0x1C, 0x228A"
  })
  void givesItsIdsByCommandAndByHighVoltage(String part, int maker, int device) {
    for (Width width : Width.values()) {
      for (Socket socket :
          List.of(
              Socket.of(part, width).command(0x90),
              Socket.of(part, width).pin(Pin.A9, Level.HIGH_VOLTAGE))) {
        boolean eon = socket.sheet == Sheet.EN29F800;
        assertThat(socket.read(0) & (eon ? 0xFF : 0xFFFF)).isEqualTo(eon ? 0x7F : maker);
        assertThat(socket.read(2) & 0xFF).isEqualTo(eon ? 0x7F : device & 0xFF);
        assertThat(socket.read(HERE + 0x200) & 0xFF).isEqualTo(maker);
        assertThat(socket.read(HERE + 0x202)).isEqualTo(device & socket.ones);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "M29W800AT, 19, 0x100000, 15, F0000 F8000 FA000 FC000",
    "MX29LV800T, 19, 0x100000, 15, F0000 F8000 FA000 FC000",
    "EN29F800T, 19, 0x100000, 15, F0000 F8000 FA000 FC000",
    "M29W320DT, 67, 0x400000, 63, 3F0000 3F8000 3FA000 3FC000",
    "M29F200T, 7, 0x40000, 3, 30000 38000 3A000 3C000",
    "M29W800AB, 19, 0x100000, 0, 0 4000 6000 8000",
    "MX29LV800B, 19, 0x100000, 0, 0 4000 6000 8000",
    "EN29F800B, 19, 0x100000, 0, 0 4000 6000 8000",
    "M29W320DB, 67, 0x400000, 0, 0 4000 6000 8000",
    "M29F200B, 7, 0x40000, 0, 0 4000 6000 8000"
  })
  void eachEraseClearsOneRowOfTheBlockTable(
      String part, int count, int size, int firstSmall, String small) {
    List<Integer> bounds =
        new ArrayList<>(IntStream.rangeClosed(0, size >> 16).mapToObj(i -> i << 16).toList());
    bounds.remove(firstSmall);
    bounds.addAll(
        firstSmall, Stream.of(small.split(" ")).map(hex -> Integer.parseInt(hex, 16)).toList());
    assertThat(bounds).hasSize(count + 1);
    Socket socket = Socket.of(part, Width.X16);
    for (int block = 0; block < count; block++) {
      int start = bounds.get(block);
      int end = bounds.get(block + 1);
      int before = (start + size - 2) % size;
      socket.zero(before, start, end - 2, end % size).erase(end - 2).settle();
      assertThat(IntStream.of(before, start, end - 2, end % size).map(socket::read))
          .containsExactly(0, 0xFFFF, 0xFFFF, 0);
    }
  }

  @EachChip
  void showsProtectionByBlock(Socket socket) {
    socket.chip.protect(socket.block(HERE));
    socket.command(0x90);
    assertThat(socket.read(HERE + 4) & 0xFF).isEqualTo(1);
    assertThat(socket.read(THERE + 4) & 0xFF).isZero();
  }

  @EachChip
  void leavesAutoselectAsItsSheetSays(Socket socket) {
    boolean atNextCommand = socket.sheet.isOneOf(Sheet.M29W800A, Sheet.M29F200);
    socket.command(0x90).program(HERE, 0x5A).settle();
    assertThat(socket.read(HERE) == 0x5A).isEqualTo(atNextCommand);
    assertThat(socket.command(0xF0).read(HERE)).isEqualTo(atNextCommand ? 0x5A : socket.ones);
  }

  @EachChip
  void hasCfiBypassAndSecurityAreaOnlyWhereTheSheetDoes(Socket socket) {
    boolean modern = socket.sheet == Sheet.M29W320D;
    assertThat(socket.write(0xAA, 0x98).read(0x20)).isEqualTo(modern ? 'Q' : socket.ones);
    socket.write(0, 0xF0).write(0xAA * socket.chip.width().bytes(), 0xB8);
    assertThat(IntStream.range(0, 8).anyMatch(i -> socket.read(2 * i) != socket.ones))
        .isEqualTo(socket.sheet == Sheet.M29W800A);
    socket.write(0, 0).command(0x20).write(0, 0xA0).write(HERE, 0).settle();
    assertThat(socket.read(HERE)).isEqualTo(modern ? 0 : socket.ones);
  }

  @ParameterizedTest
  @CsvSource({"M29W320DT, X8, 03", "M29W320DT, X16, 03", "M29W320DB, X8, 02", "M29W320DB, X16, 02"})
  void cfiTableIsTheSheets(String part, Width width, String bootFlag) {
    Socket socket = Socket.of(part, width).command(0x90).write(0xAA, 0x98);
    assertThat(table(socket, 0x10, 0x1A)).isEqualTo("51 52 59 02 00 40 00 00 00 00 00");
    assertThat(table(socket, 0x1B, 0x26)).isEqualTo("27 36 b5 c5 04 00 0a 00 05 00 04 00");
    assertThat(table(socket, 0x27, 0x3C))
        .isEqualTo("16 02 00 00 00 04 00 00 40 00 01 00 20 00 00 00 80 00 3e 00 00 01");
    assertThat(table(socket, 0x40, 0x4F))
        .isEqualTo("50 52 49 31 30 00 02 01 01 04 00 00 00 b5 c5 " + bootFlag);
    assertThat(socket.write(0, 0xF0).read(0)).as("back in autoselect").isEqualTo(0x20);
    assertThat(socket.write(0, 0xF0).read(0)).isEqualTo(socket.ones);
  }

  @Test
  void theCfiQueryIgnoresTheLowestAddressLineInX8() {
    Socket socket = Socket.of("M29W320DB", Width.X8).write(0xAA, 0x98);
    assertThat(IntStream.rangeClosed(0x20, 0x25).map(socket::read))
        .containsExactly(0x51, 0x51, 0x52, 0x52, 0x59, 0x59);
  }

  @Test
  void anUnverifiedOneOverAZeroIsAMistakeWhereTheChipIsSilentAndAnErrorElsewhere() {
    Chip silent = Chip.of(Parts.named("MX29LV800B"));
    Chip loud = Chip.of(Parts.named("M29W320DB"));
    byte[] data = {0x0F, 0, 0x12, 0x34};
    silent.load(2, new byte[] {0x33, 0});
    loud.load(2, new byte[] {0x33, 0});

    silent.flash().programUnverified(2, data, 0, 4);

    assertThat(silent.dump(2, 4)).containsExactly(0x03, 0, 0x12, 0x34);
    assertThat(silent.mistakes()).containsExactly(new Mistake(Mistake.Kind.ONE_OVER_ZERO, 1, 2));
    assertThatThrownBy(() -> loud.flash().programUnverified(2, data, 0, 4))
        .isInstanceOf(FlashException.Failed.class);
  }

  @Test
  void uniqueNumberComesFromTheSeedAndReadsAlikeInBothWidths() {
    Socket socket = Socket.of("M29W320DB", Width.X16).write(0xAA, 0x98);
    int word = socket.read(0xC2);
    socket.pin(Pin.BYTE, Level.LOW);
    assertThat(socket.read(0xC2) | socket.read(0xC3) << 8).isEqualTo(word);
    Socket other = new Socket(Chip.builder(socket.chip.part()).seed(2)).write(0xAA, 0x98);
    assertThat(other.read(0xC2)).isNotEqualTo(word);
  }

  private static String table(Socket socket, int first, int last) {
    StringJoiner text = new StringJoiner(" ");
    for (int index = first; index <= last; index++) {
      assertThat(socket.read(2 * index)).isLessThan(0x100);
      text.add(HexFormat.of().toHexDigits((byte) socket.read(2 * index)));
    }
    return text.toString();
  }
}
