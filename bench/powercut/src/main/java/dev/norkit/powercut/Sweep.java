package dev.norkit.powercut;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Surveys a workload, then cuts it on all cores. Each thread runs the workload once on a chip of
 * its own, and stops at the cuts for which it holds the ticket.
 */
final class Sweep<S, V> {
  /** A thread has to repeat the set-up, which a handful of plain cuts does not repay. */
  private static final int CUTS_PER_THREAD = 16;

  private final Settings<S, V> settings;
  private final Workload<S, V> workload;
  private final boolean stopAtFailure;

  Sweep(Settings<S, V> settings, List<Operation<S, V>> operations, boolean stopAtFailure) {
    this.settings = settings;
    this.workload = new Workload<>(settings, operations);
    this.stopAtFailure = stopAtFailure;
  }

  Report run(Function<Census, Route> planner) {
    return run(planner, Long.MAX_VALUE);
  }

  /** Ends early once the cuts have taken so much estimated host time. */
  Report run(Function<Census, Route> planner, long workLimit) {
    Surveyor surveyor = new Surveyor();
    Watchdog.runAll(List.of(surveyor), settings);
    Violation violation = surveyor.violation;
    if (violation != null) {
      return new Report(Tally.of(violation), 1, Workload.Findings.NONE);
    }
    Census census = Objects.requireNonNull(surveyor.census);
    Route route = planner.apply(census);
    long selected = route.chooser().choose(0, census, settings.seed).size();
    long tickets = (selected + settings.shards - settings.shard) / settings.shards;
    Ledger ledger = new Ledger(tickets, stopAtFailure, workLimit, settings.progress);
    boolean plain = route.depth() == 0 && route.loops() == 0;
    long useful = plain ? (tickets + CUTS_PER_THREAD - 1) / CUTS_PER_THREAD : tickets;
    List<Worker> workers = new ArrayList<>();
    while (workers.size() < Math.min(settings.threads, useful)) {
      workers.add(new Worker(census, route, ledger));
    }
    Watchdog.runAll(workers, settings);
    return new Report(ledger.sum(), census.total(), workload.findings());
  }

  private final class Surveyor implements Watchdog.Job {
    private volatile @Nullable Census census;
    private volatile @Nullable Violation violation;

    @Override
    public void run(Watchdog watchdog) {
      try {
        census = workload.survey(watchdog);
      } catch (Violation found) {
        if (!watchdog.abandoned()) {
          violation = found;
        }
      }
    }

    @Override
    public void hung(Violation found) {
      violation = found;
    }
  }

  private final class Worker implements Watchdog.Job, Selection {
    private final Census census;
    private final Route route;
    private final Ledger ledger;
    private final Selection selection;
    private long selected;
    private int step;
    private volatile long ticket;

    Worker(Census census, Route route, Ledger ledger) {
      this.census = census;
      this.route = route;
      this.ledger = ledger;
      this.selection = route.chooser().choose(0, census, settings.seed);
      this.ticket = ledger.deal();
    }

    @Override
    public void run(Watchdog watchdog) {
      Cutter.Order<V> order =
          new Cutter.Order<>(census, this, settings.seed, crash -> examine(crash, watchdog));
      try {
        workload.cut(watchdog, order, () -> ledger.wants(ticket) && !watchdog.abandoned());
      } catch (Violation violation) {
        throw Cutter.notRepeatable(violation);
      }
    }

    @Override
    public boolean takes(long cut, int stratum) {
      return selection.takes(cut, stratum)
          && selected++ == ticket * settings.shards + settings.shard - 1
          && ledger.wants(ticket);
    }

    @Override
    public long size() {
      return selection.size();
    }

    private void examine(Crash<V> crash, Watchdog watchdog) {
      while (crash.number() >= census.start(step + 1)) {
        step++;
      }

      List<Operation<S, V>> writes = workload.newWrites(step, route.loops() > 0);
      Examiner<S, V> examiner = new Examiner<>(settings, watchdog, route, stopAtFailure, writes);
      ledger.enter(ticket, examiner.examine(crash, step, crash.number() - census.start(step)));
      ticket = ledger.deal();
    }

    @Override
    public void hung(Violation violation) {
      ledger.enter(ticket, Tally.of(violation));
    }
  }
}
