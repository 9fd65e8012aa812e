package dev.norkit.powercut.flawed;

import dev.norkit.chip.Flash;
import java.util.Optional;

/**
 * Rewrites a backup, then the main copy. The flaw: after a cut it runs on the backup alone, which
 * the next write erases, so it takes two cuts to lose the value. The repair: mount restores the
 * main copy.
 */
public final class Mirror implements Register {
  private static final int MAIN = 0;
  private static final int BACKUP = 1;

  private final Flash flash;
  private Slot current;

  public Mirror(Flash flash, boolean repaired) {
    this.flash = flash;
    Optional<Slot> main = copy(MAIN);
    Optional<Slot> backup = copy(BACKUP);
    current = main.or(() -> backup).orElse(Slot.NONE);
    if (repaired && main.isEmpty() && backup.isPresent()) {
      current.replace(flash, MAIN);
    }
  }

  @Override
  public int read() {
    return current.value();
  }

  @Override
  public void write(int value) {
    current = current.then(value);
    current.replace(flash, BACKUP);
    current.replace(flash, MAIN);
  }

  private Optional<Slot> copy(int block) {
    return Slot.read(flash, flash.geometry().blockStart(block));
  }
}
