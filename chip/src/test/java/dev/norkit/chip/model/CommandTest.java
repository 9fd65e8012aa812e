package dev.norkit.chip.model;

import static dev.norkit.chip.model.Sheet.EN29F800;
import static dev.norkit.chip.model.Sheet.M29F200;
import static dev.norkit.chip.model.Sheet.M29W320D;
import static dev.norkit.chip.model.Sheet.M29W800A;
import static dev.norkit.chip.model.Sheet.MX29LV800;
import static dev.norkit.chip.model.Socket.HERE;
import static dev.norkit.chip.model.Socket.THERE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command tables, and what each sheet says of commands that come at the wrong time. */
class CommandTest {
  @EachChip
  void takesTheTypicalTimes(Socket socket) {
    Sheet sheet = socket.sheet;
    socket.program(HERE, 0x12);
    assertThat(socket.chip.nanos()).isEqualTo(4L * sheet.cycleNanos);
    socket.assertBusyFor(socket.ones == 0xFF ? sheet.programByte : sheet.programWord);
    assertThat(socket.read(HERE)).isEqualTo(0x12);
    socket.erase(HERE).assertBusyFor(sheet.window + sheet.erase);
    socket.zero(0, THERE).command(0x80).command(0x10).write(0, 0xB0);
    socket.chip.waitNanos(1000 - sheet.cycleNanos);
    socket.assertBusyFor(sheet.chipErase - 1);
    assertThat(List.of(socket.read(0), socket.read(HERE), socket.read(THERE)))
        .containsOnly(socket.ones);
    socket.erase(HERE).micros(1000).write(0, 0xB0).assertBusyFor(sheet.suspend);
  }

  @ParameterizedTest
  @EnumSource(Sheet.class)
  void takesTheMaximumTimesAtTheSlowestGrade(Sheet sheet) {
    int slowest = sheet.isOneOf(M29W800A, M29F200) ? 120 : 90;
    Socket socket =
        new Socket(Chip.builder(Parts.named(sheet + "B")).timing(Timing.MAX).speedGrade(slowest));
    assertThat(socket.program(HERE, 0).chip.nanos()).isEqualTo(4L * slowest);
    socket.assertBusyFor(sheet.programWordMax);
    socket.erase(HERE).assertBusyFor(sheet.window + sheet.eraseMax);
    socket.command(0x80).command(0x10).assertBusyFor(sheet.chipEraseMax);
    socket.erase(HERE).micros(1000).write(0, 0xB0).assertBusyFor(sheet.suspendMax);
  }

  @ParameterizedTest
  @CsvSource({
    "M29W800AT, 2400",
    "M29W320DT, 200",
    "M29F200T, 2400",
    "MX29LV800T, 300",
    "EN29F800T, 300"
  })
  void takesTheMaximumTimeForAByte(String part, long micros) {
    new Socket(Chip.builder(Parts.named(part)).width(Width.X8).timing(Timing.MAX))
        .program(HERE, 0)
        .assertBusyFor(micros);
  }

  @ParameterizedTest
  @CsvSource({"0, 600000", "0x4000, 500000", "0x8000, 900000"})
  void m29f200ErasesSmallBlocksSooner(int address, long micros) {
    Socket.of("M29F200B", Width.X16).erase(address).assertBusyFor(80 + micros);
  }

  @EachChip
  void decodesTheSheetsAddressLinesAndOnlyTheLowDataByte(Socket socket) {
    int lines = socket.sheet == M29F200 ? 15 : 11;
    int unlock1 = socket.sheet.unlock1();
    int unlock2 = socket.sheet.unlock2(socket.chip.width());
    for (int bit = socket.ones == 0xFF ? 0 : 1; bit < 18; bit++) {
      int target = HERE + 2 * bit;
      socket.write(unlock1 ^ (1 << bit), 0x77AA).write(unlock2, 0x55).write(unlock1, 0xA0);
      assertThat(socket.write(target, 0).settle().read(target))
          .as("bit %d", bit)
          .isEqualTo(bit > lines ? 0 : socket.ones);
    }
  }

  @EachChip
  void aWrongCycleAnywhereBreaksTheEraseSequence(Socket socket) {
    int one = socket.sheet.unlock1();
    int two = socket.sheet.unlock2(socket.chip.width());
    int[] addresses = {one, two, one, one, two, one};
    int[] codes = {0xAA, 0x55, 0x80, 0xAA, 0x55, 0x10};
    for (int wrong = 0; wrong < 12; wrong++) {
      for (int i = 0; i < 6; i++) {
        socket.write(addresses[i] + (wrong == i ? 4 : 0), wrong == i + 6 ? 0xF0 : codes[i]);
      }
      assertThat(socket.chip.ready()).isTrue();
      socket.write(0, 0xF0);
    }
    assertThat(socket.erase(HERE).chip.ready()).isFalse();
  }

  @EachChip
  void ignoresCommandsWhileItPrograms(Socket socket) {
    socket.program(HERE, 0xF0).write(0, 0xF0).write(0, 0xB0).program(THERE, 0).settle();
    assertThat(List.of(socket.read(HERE), socket.read(THERE))).containsExactly(0xF0, socket.ones);
  }

  @EachChip
  void aOneOverAZeroLeavesTheirAnd(Socket socket) {
    socket.program(HERE, 0x3C).settle().program(HERE, 0x0F).settle();
    assertThat(socket.chip.ready()).isEqualTo(socket.sheet == MX29LV800);
    if (socket.sheet != MX29LV800) {
      assertThat(socket.program(THERE, 0).settle().status(HERE)).startsWith("1T1");
    }
    assertThat(socket.write(0, 0xF0).read(HERE)).isEqualTo(0x0C);
    assertThat(socket.read(THERE)).isEqualTo(socket.ones);
    boolean needsPause = socket.sheet.isOneOf(M29W800A, M29F200);
    assertThat(socket.program(THERE, 0).chip.ready()).isEqualTo(needsPause);
  }

  @EachChip
  void eachBlockAddedInTheWindowOpensItAnew(Socket socket) {
    long almost = Math.max(socket.sheet.window - 1, 0);
    socket.zero(0, HERE, THERE, 0x30000).erase(0).micros(almost).write(HERE, 0x30).micros(almost);
    socket.write(THERE, 0x30).micros(socket.sheet.window).write(0x30000, 0x30).settle();
    int added = socket.sheet == EN29F800 ? 0 : socket.ones;
    assertThat(IntStream.of(0, HERE, THERE, 0x30000).map(socket::read))
        .containsExactly(socket.ones, added, added, 0);
  }

  @EachChip
  void anotherCommandInTheWindowCancelsTheErase(Socket socket) {
    socket.zero(HERE).erase(HERE).write(0, 0xF0).settle();
    assertThat(socket.read(HERE)).isEqualTo(socket.sheet == EN29F800 ? socket.ones : 0);
  }

  @EachChip
  void suspendClosesTheWindowAndIsImmediateOnlyWhereTheSheetSaysSo(Socket socket) {
    socket.zero(HERE, THERE).erase(HERE).write(0, 0xB0);
    if (socket.sheet.isOneOf(M29W320D, MX29LV800)) {
      assertThat(socket.chip.ready()).isTrue();
    } else {
      assertThat(socket.status(HERE)).startsWith("0T0?1T");
      socket.assertBusyFor(socket.sheet == EN29F800 ? 20 : 15);
    }
    socket.settle().write(THERE, 0x30).write(THERE, 0x30).settle();
    assertThat(List.of(socket.read(HERE), socket.read(THERE))).containsExactly(socket.ones, 0);
  }

  @EachChip
  void programsOtherBlocksInSuspendAndResumesWhereItStopped(Socket socket) {
    Sheet sheet = socket.sheet;
    socket.suspendErase(HERE).program(THERE, 0x21).settle().program(HERE + 2, 0).settle();
    socket.command(0x80).command(0x10).settle();
    assertThat(socket.read(THERE)).isEqualTo(0x21);
    assertThat(socket.chip.dump(HERE + 2, 1)).containsOnly(-1);
    socket.write(0, 0x30).chip.waitNanos(1000 - sheet.cycleNanos);
    socket.assertBusyFor(sheet.window + sheet.erase - 1000 - sheet.suspend - 1);
    assertThat(socket.chip.counters().eraseNanos()).isEqualTo(sheet.erase * 1000);
  }

  @EachChip
  void onlyM29w320dTakesAutoselectInSuspend(Socket socket) {
    boolean takes = socket.sheet == M29W320D;
    assertThat(socket.suspendErase(HERE).command(0x90).read(THERE))
        .isEqualTo(takes ? 0x20 : socket.ones);
    assertThat(socket.write(0, 0x30).chip.ready()).as("resume ignored").isEqualTo(takes);
    if (takes) {
      assertThat(socket.write(0, 0xF0).write(0, 0x30).chip.ready()).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(Width.class)
  void m29w320dTakesCfiAndBypassInSuspendAndResumesOnlyAfterThem(Width width) {
    Socket socket = Socket.of("M29W320DB", width).suspendErase(HERE);
    assertThat(socket.write(0xAA, 0x98).write(0, 0x30).read(0x20)).isEqualTo('Q');
    socket.write(0, 0xF0).command(0x20).write(0, 0xA0).write(THERE, 0x21).assertBusyFor(10);
    assertThat(socket.write(0, 0x30).read(THERE)).isEqualTo(0x21);
    assertThat(socket.write(0, 0x90).write(0, 0x00).write(0, 0x30).chip.ready()).isFalse();
  }

  @EachChip
  void clearingAProgramErrorKeepsTheSuspendedEraseExceptOnM29f200(Socket socket) {
    socket.chip.failAt(socket.block(THERE), 0, Failure.PROGRAM);
    assertThat(socket.suspendErase(HERE).program(THERE, 0).settle().status(THERE))
        .startsWith("1T1");
    assertThat(socket.write(0, 0xF0).micros(10).write(0, 0x30).chip.ready())
        .isEqualTo(socket.sheet == M29F200);
  }

  @EachChip
  void onlyM29f200LetsReadResetAbortAnErase(Socket socket) {
    boolean aborts = socket.sheet == M29F200;
    socket.erase(HERE).micros(1000).write(0, 0xF0);
    assertThat(socket.chip.erasing()).isEqualTo(!aborts);
    if (aborts) {
      assertThat(socket.status(THERE)).isEqualTo("????????");
      socket.assertBusyFor(10);
    }
    assertThat(socket.settle().suspendErase(HERE).write(0, 0xF0).chip.erasing()).isEqualTo(!aborts);
  }

  @ParameterizedTest
  @EnumSource(Width.class)
  void unlockBypassEndsOnlyWithItsOwnReset(Width width) {
    Socket socket = Socket.of("M29W320DT", width).command(0x20).write(0, 0xF0).write(0, 0x00);
    assertThat(socket.erase(HERE).chip.ready()).isTrue();
    socket.write(0, 0xA0).write(HERE, 1).assertBusyFor(10);
    socket
        .write(0, 0xA0)
        .write(HERE, 2)
        .settle()
        .write(0, 0xF0)
        .write(0, 0xA0)
        .write(THERE, 3)
        .settle();
    socket.write(0, 0x90).write(0, 0x00).write(0, 0xA0).write(THERE, 0).settle();
    assertThat(socket.read(THERE)).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hastySuspendsStarveAnEraseOnlyWhenSetTo(boolean starvation) {
    Socket socket =
        new Socket(Chip.builder(Parts.named("M29W320DB")).suspendStarvation(starvation));
    socket.suspendErase(HERE);
    for (int i = 0; i < 2000; i++) {
      socket.write(0, 0x30).micros(499).write(0, 0xB0).micros(15);
    }
    assertThat(socket.chip.erasing()).isEqualTo(starvation);
    for (int i = 0; i < 2000; i++) {
      socket.write(0, 0x30).micros(500).write(0, 0xB0).micros(15);
    }
    assertThat(socket.chip.erasing()).isFalse();
  }
}
