package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.Dialect;
import dev.norkit.chip.internal.cells.Burst;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Die;
import dev.norkit.chip.internal.cells.Erasure;
import dev.norkit.chip.internal.cells.Matrix;
import dev.norkit.chip.model.Outcome;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An SPI chip's whole state. */
final class SpiMachine extends Die {
  final SpiSetup spi;
  final Registers registers;
  final Burst burst;
  final Erasure erasure;
  boolean writeEnabled;
  boolean writeProtected;

  /** The last command, since a reset or a volatile write must come straight after its enable. */
  Command previous = Command.UNKNOWN;

  boolean erasesChip;
  boolean programFailed;
  boolean eraseFailed;

  /** Until then the chip hears nothing, as it is starting, waking or being reset. */
  long listensFrom;

  /** Until then the chip drops a write enable, as its supply has only just come up. */
  long writesFrom;

  /** When deep power-down began or begins. */
  long asleepFrom = NEVER;

  private long sleptNanos;
  private long statusWriteEndsAt = NEVER;
  private int statusValue;
  private int statusMask;

  SpiMachine(SpiSetup spi) {
    super(new Matrix(spi, 0));
    this.spi = spi;
    registers = new Registers(spi);
    burst = new Burst(this);
    erasure = new Erasure(this);
  }

  private SpiMachine(SpiMachine other) {
    super(other);
    spi = other.spi;
    registers = new Registers(other.registers);
    burst = new Burst(this, other.burst);
    erasure = new Erasure(this, other.erasure);
    writeEnabled = other.writeEnabled;
    writeProtected = other.writeProtected;
    previous = other.previous;
    erasesChip = other.erasesChip;
    programFailed = other.programFailed;
    eraseFailed = other.eraseFailed;
    listensFrom = other.listensFrom;
    writesFrom = other.writesFrom;
    asleepFrom = other.asleepFrom;
    sleptNanos = other.sleptNanos;
    statusWriteEndsAt = other.statusWriteEndsAt;
    statusValue = other.statusValue;
    statusMask = other.statusMask;
  }

  boolean isBusy() {
    return nextEvent != NEVER;
  }

  boolean isSuspended() {
    return erasure.state == Erasure.State.SUSPENDED || burst.isSuspended();
  }

  boolean isAsleep() {
    return asleepFrom != NEVER;
  }

  /** Whether the chip is as the driver leaves it, and would take a program with no surprise. */
  boolean isCalm() {
    return nextEvent == NEVER
        && outage == null
        && !isAsleep()
        && now >= Math.max(listensFrom, writesFrom)
        && !writeEnabled
        && !programFailed
        && previous != Command.RESET_ENABLE
        && previous != Command.VOLATILE_WRITE_ENABLE
        && !burst.isSuspended()
        && registers.arePlain();
  }

  /** Whether a byte belongs to an erase or a page program that is suspended. */
  boolean isSuspendedAt(int address) {
    return erasure.covers(setup.blockAt(address))
        || (burst.isSuspended() && (address ^ burst.address()) < spi.part.pageBytes());
  }

  void startStatusWrite(int value, int mask, long nanos) {
    statusValue = value;
    statusMask = mask;
    statusWriteEndsAt = now + nanos;
    reschedule();
  }

  void wake() {
    if (isAsleep()) {
      listensFrom = Math.max(now, asleepFrom) + spi.part.nanos(Delay.WAKE);
      endSleep();
    }
  }

  long sleepNanos() {
    return sleptNanos + Math.max(0, now - asleepFrom);
  }

  /** A software reset, which aborts what is in flight as a power cut would. */
  void reset() {
    listensFrom = now + spi.part.nanos(erasure.inFlight() ? Delay.RESET_IN_ERASE : Delay.RESET);
    interrupt(null, ownSeed());
    forget(false);
  }

  @Override
  public SpiMachine twin() {
    return new SpiMachine(this);
  }

  @Override
  public Erasure erasure() {
    return erasure;
  }

  @Override
  public long programmingNanos() {
    return burst.busyNanos();
  }

  @Override
  public boolean ready() {
    requirePower();
    return !isBusy() && now >= listensFrom;
  }

  @Override
  public long nextVisibleEvent() {
    long next =
        Math.min(statusWriteEndsAt, Math.min(burst.nextEvent(), erasure.nextVisibleEvent()));
    for (long moment : new long[] {listensFrom, writesFrom, asleepFrom}) {
      next = moment > now ? Math.min(next, moment) : next;
    }
    return next;
  }

  @Override
  public void reschedule() {
    nextEvent = Math.min(statusWriteEndsAt, Math.min(burst.nextEvent(), erasure.nextEvent));
  }

  @Override
  protected void step() {
    if (burst.isRunning()) {
      burst.step();
      programFailed = burst.failed() && !burst.isSuspended();
    } else if (statusWriteEndsAt == now) {
      endStatusWrite(true);
    } else {
      erasure.step();
      if (erasure.state == Erasure.State.FAILED) {
        eraseFailed = true;
        erasure.stop();
      }
    }
    writeEnabled &= isBusy();
  }

  @Override
  protected boolean interruptProgram(
      @Nullable Outcome outcome, Dice dice, List<Supplier<String>> wounds) {
    if (statusWriteEndsAt != NEVER) {
      boolean done = outcome == Outcome.FINISHED || (outcome != Outcome.UNTOUCHED && dice.coin());
      endStatusWrite(done);
      wounds.add(() -> "the status write had " + (done ? "finished" : "not begun"));
    }
    return burst.interrupt(outcome, dice, wounds);
  }

  @Override
  protected void supplyChanged() {
    endSleep();
    forget(true);
    writesFrom = outage == null ? now + spi.part.nanos(Delay.POWER_UP) : 0;
    listensFrom = spi.dialect == Dialect.WINBOND ? 0 : writesFrom;
  }

  private void endStatusWrite(boolean done) {
    if (done) {
      registers.store(statusValue, statusMask);
    }
    statusWriteEndsAt = NEVER;
    reschedule();
  }

  private void endSleep() {
    sleptNanos = sleepNanos();
    asleepFrom = NEVER;
  }

  private void forget(boolean powerUp) {
    registers.reset(powerUp);
    writeEnabled = false;
    previous = Command.UNKNOWN;
    programFailed = false;
    eraseFailed = false;
  }
}
