package dev.norkit.powercut;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/**
 * Deals out first cuts to threads as numbered tickets, and adds up the results in ticket order. The
 * sum, and where it stops, are thus the same however the threads ran.
 */
final class Ledger {
  private final long tickets;
  private final boolean stopAtFailure;
  private final long workLimit;
  private final BiConsumer<Long, Long> progress;
  private final AtomicLong dealt = new AtomicLong();
  private final Map<Long, Tally> early = new HashMap<>();
  private final Tally sum = new Tally();
  private long added;
  private volatile long end;

  Ledger(long tickets, boolean stopAtFailure, long workLimit, BiConsumer<Long, Long> progress) {
    this.tickets = tickets;
    this.stopAtFailure = stopAtFailure;
    this.workLimit = workLimit;
    this.progress = progress;
    this.end = tickets;
  }

  long deal() {
    return dealt.getAndIncrement();
  }

  boolean wants(long ticket) {
    return ticket < end;
  }

  synchronized void enter(long ticket, Tally tally) {
    if (ticket < added || !wants(ticket) || early.putIfAbsent(ticket, tally) != null) {
      return;
    }
    if (tally.ends(stopAtFailure)) {
      end = ticket + 1;
    }
    for (Tally next; wants(added) && (next = early.remove(added)) != null; ) {
      sum.add(next);
      added++;
      if (sum.workNanos() > workLimit) {
        end = added;
      }
      progress.accept(added, tickets);
    }
  }

  synchronized Tally sum() {
    return sum;
  }
}
