package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Dialect;
import java.util.Arrays;

/** What an opcode asks for. */
enum Command {
  UNKNOWN("no command of this part"),
  WRITE_ENABLE("write enable"),
  VOLATILE_WRITE_ENABLE("write enable for volatile status bits"),
  WRITE_DISABLE("write disable"),
  READ("read"),
  FAST_READ("fast read"),
  PROGRAM("page program"),
  ERASE("erase"),
  CHIP_ERASE("chip erase"),
  READ_STATUS("read a status register"),
  WRITE_STATUS("write a status register"),
  SUSPEND("suspend"),
  RESUME("resume"),
  SLEEP("enter deep power-down"),
  WAKE("leave deep power-down"),
  RESET_ENABLE("reset enable"),
  RESET("reset"),
  READ_ID("read the JEDEC ID"),
  READ_OLD_ID("read the maker and device codes"),
  READ_SFDP("read SFDP"),
  ENTER_4_BYTE("enter 4-byte address mode"),
  LEAVE_4_BYTE("leave 4-byte address mode"),
  READ_TOP_ADDRESS("read the extended address"),
  WRITE_TOP_ADDRESS("write the extended address"),
  LOCK("lock a block"),
  UNLOCK("unlock a block"),
  LOCK_ALL("lock all blocks"),
  UNLOCK_ALL("unlock all blocks"),
  READ_LOCK("read a block's lock");

  /** Three address bytes reach this far. */
  static final int SHORT_REACH = 1 << 24;

  final String words;

  Command(String words) {
    this.words = words;
  }

  /** The command of each opcode on a part. */
  static Command[] table(SpiPart part) {
    Command[] table = new Command[256];
    Arrays.fill(table, UNKNOWN);
    WRITE_ENABLE.put(table, 0x06);
    WRITE_DISABLE.put(table, 0x04);
    READ.put(table, 0x03);
    FAST_READ.put(table, 0x0B);
    PROGRAM.put(table, 0x02);
    ERASE.put(table, part.eraseOpcode());
    part.largeErases().forEach(erase -> ERASE.put(table, erase.opcode()));
    CHIP_ERASE.put(table, 0xC7, 0x60);
    READ_STATUS.put(table, 0x05, 0x15);
    WRITE_STATUS.put(table, 0x01);
    SLEEP.put(table, 0xB9);
    WAKE.put(table, 0xAB);
    RESET_ENABLE.put(table, 0x66);
    RESET.put(table, 0x99);
    READ_ID.put(table, 0x9F);
    READ_OLD_ID.put(table, 0x90);
    READ_SFDP.put(table, 0x5A);
    putDialect(table, part.dialect(), part.nanos(SpiPart.Delay.SUSPEND) > 0);
    if (part.geometry().sizeBytes() > SHORT_REACH) {
      ENTER_4_BYTE.put(table, 0xB7);
      LEAVE_4_BYTE.put(table, 0xE9);
      READ_TOP_ADDRESS.put(table, 0xC8);
      WRITE_TOP_ADDRESS.put(table, 0xC5);
      for (int opcode = 0; opcode < table.length; opcode++) {
        table[opcode] = table[shortForm(opcode)];
      }
    }
    return table;
  }

  /** For an opcode that always takes four address bytes, its usual twin; otherwise itself. */
  static int shortForm(int opcode) {
    return switch (opcode) {
      case 0x13 -> 0x03;
      case 0x0C -> 0x0B;
      case 0x12 -> 0x02;
      case 0x21 -> 0x20;
      case 0xDC -> 0xD8;
      default -> opcode;
    };
  }

  boolean takesAddress() {
    return this == READ
        || this == FAST_READ
        || this == PROGRAM
        || this == ERASE
        || this == LOCK
        || this == UNLOCK
        || this == READ_LOCK;
  }

  boolean isHeardWhileBusy() {
    return this == READ_STATUS || this == SUSPEND || this == RESET_ENABLE || this == RESET;
  }

  /** Whether firmware rightly sends it without knowing that the chip will hear. */
  boolean isTentative() {
    return this == UNKNOWN || this == WAKE || this == RESUME;
  }

  private static void putDialect(Command[] table, Dialect dialect, boolean suspends) {
    if (suspends) {
      SUSPEND.put(table, 0x75);
      RESUME.put(table, 0x7A);
    }
    if (dialect == Dialect.MACRONIX) {
      READ_STATUS.put(table, 0x2B);
      table[0xB0] = table[0x75];
      table[0x30] = table[0x7A];
      return;
    }
    VOLATILE_WRITE_ENABLE.put(table, 0x50);
    READ_STATUS.put(table, 0x35);
    WRITE_STATUS.put(table, 0x31, 0x11);
    if (dialect == Dialect.WINBOND) {
      LOCK.put(table, 0x36);
      UNLOCK.put(table, 0x39);
      LOCK_ALL.put(table, 0x7E);
      UNLOCK_ALL.put(table, 0x98);
      READ_LOCK.put(table, 0x3D);
    }
  }

  private void put(Command[] table, int... opcodes) {
    for (int opcode : opcodes) {
      table[opcode] = this;
    }
  }
}
