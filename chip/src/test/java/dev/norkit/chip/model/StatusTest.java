package dev.norkit.chip.model;

import static dev.norkit.chip.model.Socket.HERE;
import static dev.norkit.chip.model.Socket.THERE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The status tables. Each cell is DQ7 to DQ0: T toggles, S is steady, and ? is undefined. */
class StatusTest {
  private static final String TABLE =
      """
      state                     RY/BY M29W800A M29W320D M29F200  MX29LV800 EN29F800
      program                   0     1T0??1?? 1T0????? 1T0??1?? 1T0??S??  1T0??S??
      program,next-word         0     1T0??1?? 1T0????? 1T0??1?? ?T0??S??  1T0??S??
      program,other-block       0     1T0??1?? 1T0????? 1T0??1?? ?T0??S??  ?T0??S??
      program-of-80             0     0T0??1?? 0T0????? 0T0??1?? 0T0??S??  0T0??S??
      program-error             0     1T1??1?? 1T1????? 1T1??1?? 1T1??S??  1T1??S??
      window                    0     0T0?0T?? 0T0?0T?? 0T0?0T?? 0T0?0T??  0T0?1T??
      window,other-block        0     0T0?01?? 0T0?0S?? 0T0?01?? ?T0?0S??  ?T0?1S??
      erase                     0     0T0?1T?? 0T0?1T?? 0T0?1T?? 0T0?1T??  0T0?1T??
      erase,other-block         0     0T0?11?? 0T0?1S?? 0T0?11?? ?T0?1S??  ?T0?1S??
      chip-erase,other-block    0     0T0?1T?? 0T0?1T?? 0T0?1T?? 0T0?1T??  0T0?1T??
      suspended                 1     110??T?? 1S0??T?? 110??T?? 1S0??T??  1S0??T??
      suspended,other-block     1     11111111 11111111 11111111 11111111  11111111
      program-in-suspend        0     1T0??T?? 1T0????? 1T0??T?? 1T0?????  1T0??T??
      erase-error               0     0T1?1T?? 0T1?1T?? 0T1?1T?? 0T1?1T??  0T1?1T??
      erase-error,other-block   0     0T1?11?? 0T1?1S?? 0T1?11?? 0T1?1S??  0T1?1S??
      """;

  @Test
  void everyCellOfTheTableHoldsForAllTenPartsInBothWidths() {
    List<List<String>> rows = TABLE.lines().map(line -> List.of(line.split(" +"))).toList();
    for (List<String> row : rows.subList(1, rows.size())) {
      Socket.all()
          .forEach(socket -> check(socket, row, row.get(rows.get(0).indexOf(socket.sheet.name()))));
    }
  }

  private static void check(Socket socket, List<String> row, String expected) {
    String state = row.get(0);
    enter(socket, state.split(",")[0]);
    int address =
        state.endsWith("other-block") ? THERE : state.endsWith("next-word") ? HERE + 2 : HERE;
    assertThat(socket.status(address))
        .as("%s in %s", socket, state)
        .matches(expected.replace("?", "\\?").replace("S", "[01]"));
    assertThat(socket.chip.ready())
        .as("RY/BY of %s in %s", socket, state)
        .isEqualTo(row.get(1).equals("1"));
  }

  private static void enter(Socket socket, String state) {
    switch (state) {
      case "program" -> socket.program(HERE, 0);
      case "program-of-80" -> socket.program(HERE, 0x80);
      case "program-error" -> {
        socket.chip.failAt(socket.block(HERE), 0, Failure.PROGRAM);
        socket.program(HERE, 0).settle();
      }
      case "window" -> socket.erase(HERE);
      case "erase" -> socket.erase(HERE).micros(1000);
      case "chip-erase" -> socket.command(0x80).command(0x10);
      case "suspended" -> socket.suspendErase(HERE);
      case "program-in-suspend" -> socket.suspendErase(THERE).program(HERE, 0);
      case "erase-error" -> {
        socket.chip.failAt(socket.block(HERE), 1, Failure.ERASE);
        socket.command(0x80).command(0x10).settle();
      }
      default -> throw new AssertionError(state);
    }
  }

  @Test
  void theUpperByteOfStatusIsNoiseThatFollowsTheSeed() {
    assertThat(upperBytes(1)).isEqualTo(upperBytes(1)).isNotEqualTo(upperBytes(2));
    assertThat(new HashSet<>(upperBytes(1))).hasSizeGreaterThan(8);
  }

  private static List<Integer> upperBytes(long seed) {
    Socket socket = new Socket(Chip.builder(Parts.named("M29W800AB")).seed(seed)).erase(HERE);
    return IntStream.range(0, 16).mapToObj(i -> socket.read(HERE) >> 8).toList();
  }

  @EachChip
  void macronixAndEonPromiseLessInAProtectedBlock(Socket socket) {
    String expected =
        switch (socket.sheet) {
          case M29W800A, M29F200 -> "0T0.11..";
          case M29W320D -> "0T0.1[01]..";
          case MX29LV800 -> "0T0.1\\?..";
          case EN29F800 -> "\\?T0.1\\?..";
        };
    socket.chip.protect(socket.block(HERE));
    assertThat(socket.erase(HERE).micros(85).status(HERE)).matches(expected);
    assertThat(socket.settle().command(0x80).command(0x10).status(HERE)).matches(expected);
  }

  @Test
  void macronixDq7GivesUpOnARefusedProgramBeforeDq6() {
    Socket socket = Socket.of("MX29LV800B", Width.X16);
    socket.chip.protect(socket.block(HERE));
    assertThat(socket.program(HERE, 0x80).read(HERE) & 0x80).isZero();
    int first = socket.micros(1).read(HERE);
    int second = socket.read(HERE);
    assertThat(first & second & 0x80).isEqualTo(0x80);
    assertThat((first ^ second) & 0x40).isEqualTo(0x40);
  }

  @ParameterizedTest
  @CsvSource({"MX29LV800B, 1", "EN29F800B, 2"})
  void dq7InARefusedProgramIsUndefinedOnlyOnEon(String part, int valuesSeen) {
    Socket socket = Socket.of(part, Width.X8);
    socket.chip.protect(socket.block(HERE));
    socket.program(HERE, 0x80);
    assertThat(IntStream.range(0, 14).map(i -> socket.read(HERE) & 0x80).distinct())
        .hasSize(valuesSeen)
        .contains(0);
  }
}
