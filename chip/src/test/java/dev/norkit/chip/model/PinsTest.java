package dev.norkit.chip.model;

import static dev.norkit.chip.model.Socket.HERE;
import static dev.norkit.chip.model.Socket.THERE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Width;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PinsTest {
  @EachChip
  void aProtectedBlockShowsStatusBrieflyAndStaysAsItIs(Socket socket) {
    socket.zero(HERE, THERE).chip.protect(socket.block(HERE));
    socket.program(HERE + 2, 0);
    switch (socket.sheet) {
      case M29W320D -> socket.assertBusyFor(1);
      case MX29LV800, EN29F800 -> socket.assertBusyFor(2);
      default -> assertThat(socket.chip.ready()).isTrue();
    }
    socket.erase(HERE).assertBusyFor(100);
    socket.command(0x80).command(0x10).settle();
    assertThat(IntStream.of(HERE, HERE + 2, THERE).map(socket::read))
        .containsExactly(0, socket.ones, socket.ones);
    assertThat(socket.chip.eraseCount(socket.block(HERE))).isZero();
  }

  @EachChip
  void highVoltageOnResetLiftsProtectionWhileItLasts(Socket socket) {
    socket.chip.protect(socket.block(HERE));
    socket.pin(Pin.RESET, Level.HIGH_VOLTAGE).program(HERE, 0).settle();
    assertThat(socket.pin(Pin.RESET, Level.HIGH).erase(HERE).settle().read(HERE)).isZero();
    socket.chip.unprotect();
    assertThat(socket.erase(HERE).settle().read(HERE)).isEqualTo(socket.ones);
  }

  @EachChip
  void resetEndsAnOperationAfterTheSheetsTime(Socket socket) {
    socket.suspendErase(HERE).pin(Pin.RESET, Level.LOW).micros(1).pin(Pin.RESET, Level.HIGH);
    socket.assertBusyFor(socket.sheet.reset - 1);
    assertThat(socket.write(0, 0x30).chip.erasing()).isFalse();
    socket.command(0x90).pin(Pin.RESET, Level.LOW).micros(1).pin(Pin.RESET, Level.HIGH);
    assertThat(socket.read(THERE)).isEqualTo(socket.ones);
  }

  @EachChip
  void aLowSupplyLocksOutWritesAndForgetsTheSequence(Socket socket) {
    socket.command(0xA0).pin(Pin.VCC, Level.LOW).program(HERE, 0).settle();
    assertThat(socket.pin(Pin.VCC, Level.HIGH).write(HERE, 0).settle().read(HERE))
        .isEqualTo(socket.ones);
  }

  @ParameterizedTest
  @CsvSource({"M29W320DB, 0x3FFE, 0x4000", "M29W320DT, 0x3FC000, 0x3FBFFE"})
  void writeProtectGuardsTheBootBlockEvenFromTemporaryUnprotect(
      String part, int inside, int beside) {
    Socket socket =
        Socket.of(part, Width.X16).pin(Pin.WP, Level.LOW).pin(Pin.RESET, Level.HIGH_VOLTAGE);
    socket.program(inside, 0).settle().program(beside, 0).settle();
    assertThat(List.of(socket.read(inside), socket.read(beside))).containsExactly(0xFFFF, 0);
  }

  @Test
  void vppEntersBypassAndProgramsFaster() {
    Socket socket = Socket.of("M29W320DB", Width.X16).pin(Pin.WP, Level.HIGH_VOLTAGE);
    socket.write(0, 0xA0).write(HERE, 0).assertBusyFor(8);
    assertThat(socket.pin(Pin.WP, Level.HIGH).write(0, 0xA0).write(THERE, 0).chip.ready()).isTrue();
    assertThatThrownBy(() -> Socket.of("M29F200B", Width.X8).pin(Pin.WP, Level.LOW))
        .hasMessage("M29F200B has no WP pin");
  }

  @Test
  void theLowHalfOfAWordIsTheEvenByte() {
    Socket socket =
        Socket.of("EN29F800B", Width.X16).program(HERE, 0x1234).settle().pin(Pin.BYTE, Level.LOW);
    assertThat(List.of(socket.read(HERE), socket.read(HERE + 1))).containsExactly(0x34, 0x12);
  }

  @EachChip
  void macronixAndEonShowProtectionByHighVoltageOnlyWithA6Low(Socket socket) {
    socket.chip.protect(socket.block(HERE));
    socket.pin(Pin.A9, Level.HIGH_VOLTAGE);
    assertThat(socket.status(HERE + 0x204)).isEqualTo("00000001");
    assertThat(socket.status(HERE + 0x284))
        .isEqualTo(socket.sheet.isOneOf(Sheet.MX29LV800, Sheet.EN29F800) ? "????????" : "00000001");
  }

  @Test
  void vppRaisedOutsideReadModeMayOrMayNotEnterBypass() {
    assertThat(
            IntStream.range(0, 16)
                .mapToObj(
                    wait -> {
                      Socket socket = Socket.of("M29W320DB", Width.X8).command(0x90).micros(wait);
                      return socket
                          .pin(Pin.WP, Level.HIGH_VOLTAGE)
                          .write(0, 0xA0)
                          .write(HERE, 0)
                          .chip
                          .ready();
                    }))
        .containsOnly(true, false);
  }
}
