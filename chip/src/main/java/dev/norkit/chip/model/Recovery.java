package dev.norkit.chip.model;

/** The time after a reset in which the chip does not yet answer. */
final class Recovery {
  /** Until then RY/BY is low and reads are undefined. */
  long readsFrom;

  /** Until then writes are ignored. Never before {@link #readsFrom}. */
  long writesFrom;

  Recovery() {}

  Recovery(Recovery other) {
    readsFrom = other.readsFrom;
    writesFrom = other.writesFrom;
  }

  /** RESET went low during an operation. */
  void afterResetPin(Machine machine) {
    writesFrom = machine.now + machine.settings.quirks.resetPinNanos();
    readsFrom = writesFrom;
  }

  /** F0 ended an erase, or cleared its error. */
  void afterEraseReset(Machine machine) {
    afterProgramReset(machine);
    readsFrom = writesFrom;
  }

  /** F0 cleared a program's error. */
  void afterProgramReset(Machine machine) {
    writesFrom = machine.now + machine.settings.quirks.resetCommandNanos();
    machine.review();
  }

  void clear() {
    readsFrom = 0;
    writesFrom = 0;
  }
}
