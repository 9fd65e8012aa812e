package dev.norkit.chip.model;

import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.internal.cells.Erasure;

/** The command state machine: turns write cycles into modes, programs and erases. */
final class Decoder {
  /** What reads return while no operation is running. */
  enum Mode {
    ARRAY,
    AUTOSELECT,
    CFI,
    /** CFI entered from autoselect, to which F0 returns. */
    CFI_OVER_AUTOSELECT,
    SECURITY_AREA
  }

  // The cycle that comes next. These are numbers because storing an enum on each bus cycle would
  // cost a garbage collector's barrier.
  private static final int FIRST = 0;
  private static final int UNLOCK_2 = 1;
  private static final int COMMAND = 2;
  private static final int PROGRAM_DATA = 3;
  private static final int ERASE_UNLOCK_1 = 4;
  private static final int ERASE_UNLOCK_2 = 5;
  private static final int ERASE_COMMAND = 6;
  private static final int BYPASS_RESET = 7;

  private static final int RESET = 0xF0;
  private static final int SUSPEND = 0xB0;
  private static final int RESUME = 0x30;
  private static final int ERASE_BLOCK = 0x30;
  private static final int CFI_ADDRESS = 0xAA;
  private static final int SECURITY_ADDRESS = 0xAA;

  private final Machine machine;
  private final Part part;
  Mode mode = Mode.ARRAY;
  private int step = FIRST;
  private boolean bypass;

  Decoder(Machine machine, Part part) {
    this.machine = machine;
    this.part = part;
  }

  Decoder(Machine machine, Decoder other) {
    this(machine, other.part);
    mode = other.mode;
    step = other.step;
    bypass = other.bypass;
  }

  /** Whether the chip reads its array and expects the start of an ordinary command. */
  boolean isAtRest() {
    return mode == Mode.ARRAY && step == FIRST && !bypass;
  }

  /** Back to reading the array, in unlock bypass or not. */
  void restart(boolean inBypass) {
    mode = Mode.ARRAY;
    step = FIRST;
    bypass = inBypass;
  }

  Effect write(int address, int value) {
    int code = value & 0xFF;
    if (machine.programmer.state != Programmer.State.IDLE) {
      return whileProgramming(code);
    }
    return machine.eraser.isBusy() ? whileErasing(address, code) : whileIdle(address, value);
  }

  /** A write while no operation is running or showing an error. An erase may be suspended. */
  Effect whileIdle(int address, int value) {
    int code = value & 0xFF;
    int current = step;
    step = FIRST;
    if (current == PROGRAM_DATA) {
      return machine.programmer.start(machine.settings.wrap(address), value);
    } else if (code == RESET) {
      return reset();
    } else if (bypass) {
      return inBypass(current, code);
    }
    return switch (current) {
      case UNLOCK_2 -> unlock2(address, code, COMMAND);
      case COMMAND -> command(address, code);
      case ERASE_UNLOCK_1 -> unlock1(address, code, ERASE_UNLOCK_2);
      case ERASE_UNLOCK_2 -> unlock2(address, code, ERASE_COMMAND);
      case ERASE_COMMAND -> eraseCommand(address, code);
      default -> first(address, code);
    };
  }

  private Effect whileProgramming(int code) {
    if (machine.programmer.state != Programmer.State.FAILED) {
      return Effect.BUSY_PROGRAMMING;
    } else if (code != RESET) {
      return Effect.NEEDS_RESET;
    }
    machine.programmer.end(Programmer.State.IDLE);
    machine.recovery.afterProgramReset(machine);
    return reset();
  }

  private Effect whileErasing(int address, int code) {
    Eraser eraser = machine.eraser;
    if (eraser.state == Erasure.State.FAILED) {
      if (code != RESET) {
        return Effect.NEEDS_RESET;
      }
      eraser.stop();
      machine.recovery.afterEraseReset(machine);
      return Effect.RESET;
    } else if (code == SUSPEND) {
      return eraser.suspend();
    } else if (eraser.state == Erasure.State.WINDOW) {
      if (code == ERASE_BLOCK) {
        return eraser.select(blockAt(address));
      }
      eraser.stop();
      if (code == RESET) {
        machine.recovery.afterEraseReset(machine);
      }
      return Effect.ERASE_CANCELLED;
    }
    return code == RESET && part.has(Feature.RESET_ABORTS_ERASE) ? abort() : Effect.BUSY_ERASING;
  }

  private Effect reset() {
    mode = mode == Mode.CFI_OVER_AUTOSELECT ? Mode.AUTOSELECT : Mode.ARRAY;
    return suspended() && part.has(Feature.RESET_ABORTS_ERASE) ? abort() : Effect.RESET;
  }

  private Effect abort() {
    machine.interrupt(null, machine.ownSeed());
    machine.recovery.afterEraseReset(machine);
    return Effect.ERASE_ABORTED;
  }

  private Effect inBypass(int current, int code) {
    if (current == BYPASS_RESET && code == 0x00) {
      bypass = machine.pins.accelerated();
      return Effect.BYPASS_RESET;
    } else if (current == FIRST && code == 0xA0) {
      return expect(PROGRAM_DATA, Effect.PROGRAM_SETUP);
    } else if (current == FIRST && code == 0x90) {
      return expect(BYPASS_RESET, Effect.BYPASS_RESET_SETUP);
    }
    return Effect.IN_BYPASS;
  }

  private Effect first(int address, int code) {
    if (mode == Mode.ARRAY && code == 0xAA) {
      return unlock1(address, code, UNLOCK_2);
    }
    if (code == RESUME && suspended() && mode == Mode.ARRAY) {
      machine.eraser.resume(Eraser.STARVATION_NANOS);
      return Effect.RESUME;
    } else if (code == 0x98 && part.has(Feature.CFI)) {
      return cfiQuery(address);
    } else if (isStuckInMode()) {
      return Effect.IN_AUTOSELECT;
    }
    mode = Mode.ARRAY;
    if (code == 0xB8 && part.has(Feature.SECURITY_AREA)) {
      return securityArea(address);
    }
    return code == RESUME || code == SUSPEND ? Effect.NO_ERASE : unlock1(address, code, UNLOCK_2);
  }

  private Effect securityArea(int address) {
    // The sheet gives one address for both widths, and decodes it up to A9.
    if ((address & 0x7FF) != SECURITY_ADDRESS * machine.pins.width.bytes()) {
      return Effect.WRONG_ADDRESS;
    } else if (suspended()) {
      return Effect.IN_SUSPEND;
    }
    mode = Mode.SECURITY_AREA;
    return Effect.SECURITY_AREA;
  }

  private Effect cfiQuery(int address) {
    if (!isAt(address, CFI_ADDRESS)) {
      return Effect.WRONG_ADDRESS;
    } else if (isBarredBySuspend()) {
      return Effect.IN_SUSPEND;
    } else if (mode != Mode.CFI_OVER_AUTOSELECT) {
      mode = mode == Mode.AUTOSELECT ? Mode.CFI_OVER_AUTOSELECT : Mode.CFI;
    }
    return Effect.CFI;
  }

  private Effect unlock1(int address, int code, int next) {
    if (code != 0xAA) {
      return Effect.WRONG_DATA;
    }
    return isAt(address, machine.pins.unlock1)
        ? expect(next, Effect.UNLOCK_1)
        : Effect.WRONG_ADDRESS;
  }

  private Effect unlock2(int address, int code, int next) {
    if (code != 0x55) {
      return Effect.WRONG_DATA;
    }
    return isAt(address, machine.pins.unlock2)
        ? expect(next, Effect.UNLOCK_2)
        : Effect.WRONG_ADDRESS;
  }

  private Effect command(int address, int code) {
    if (!isAt(address, machine.pins.unlock1)) {
      return Effect.WRONG_ADDRESS;
    } else if (code == 0xA0) {
      return expect(PROGRAM_DATA, Effect.PROGRAM_SETUP);
    } else if (isBarredBySuspend() || (code == 0x80 && suspended())) {
      return Effect.IN_SUSPEND;
    } else if (code == 0x80) {
      return expect(ERASE_UNLOCK_1, Effect.ERASE_SETUP);
    } else if (code == 0x90) {
      mode = Mode.AUTOSELECT;
      return Effect.AUTOSELECT;
    } else if (code == 0x20 && part.has(Feature.UNLOCK_BYPASS)) {
      bypass = true;
      return Effect.BYPASS;
    }
    return Effect.WRONG_DATA;
  }

  private Effect eraseCommand(int address, int code) {
    if (code == ERASE_BLOCK) {
      return machine.eraser.select(blockAt(address));
    } else if (code != 0x10) {
      return Effect.WRONG_DATA;
    } else if (!isAt(address, machine.pins.unlock1)) {
      return Effect.WRONG_ADDRESS;
    }
    machine.eraser.eraseChip();
    return Effect.ERASE_CHIP;
  }

  private Effect expect(int next, Effect effect) {
    step = next;
    return effect;
  }

  private boolean isStuckInMode() {
    return switch (mode) {
      case ARRAY, SECURITY_AREA -> false;
      case AUTOSELECT -> part.has(Feature.AUTOSELECT_UNTIL_RESET);
      case CFI, CFI_OVER_AUTOSELECT -> true;
    };
  }

  private boolean isBarredBySuspend() {
    return suspended() && !part.has(Feature.COMMANDS_IN_SUSPEND);
  }

  private boolean suspended() {
    return machine.eraser.state == Erasure.State.SUSPENDED;
  }

  private boolean isAt(int address, int expected) {
    return (address & machine.settings.commandAddressMask) == expected;
  }

  private int blockAt(int address) {
    return machine.settings.blockAt(machine.settings.wrap(address));
  }
}
