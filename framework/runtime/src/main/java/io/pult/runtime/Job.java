package io.pult.runtime;

import io.pult.api.Quality;
import io.pult.api.Selector;
import io.pult.api.link.Priority;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.schedule.Loop;
import io.pult.runtime.internal.schedule.Work;
import io.pult.runtime.internal.table.Counter;
import io.pult.runtime.internal.trace.Facts;
import java.time.Duration;

/** A device's EQM that runs by period, trigger or interrupt. Safe for any thread. */
final class Job extends Work {
  /** How long past two periods a polled reading may be overdue before it is stale. */
  static final long STALE_AFTER_NANOS = Duration.ofSeconds(1).toNanos();

  private final Unit unit;
  final EqmDef eqm;

  private volatile long period;
  private volatile long lastRun;
  private long nextTick = Loop.NEVER;
  private long ticksLeft;
  private long triggerDue = Loop.NEVER;

  /** Whether a triggered run waits for the device, or for the last run's steps. */
  private boolean held;

  private boolean stepping;

  Job(Unit unit, EqmDef eqm) {
    this.unit = unit;
    this.eqm = eqm;
  }

  void trigger(long delay) {
    if (place(delay)) {
      unit.link.loop.wake();
    }
  }

  private synchronized boolean place(long delay) {
    if (triggerDue != Loop.NEVER) {
      unit.area.add(eqm.index(), Counter.MERGED, 1);
    }
    triggerDue = Math.min(triggerDue, unit.core.clock.nanos() + delay);
    return unit.link.loop.place(this, due());
  }

  synchronized void start(long newPeriod, long firstDelay, long count) {
    period = newPeriod;
    ticksLeft = count;
    nextTick = unit.core.clock.nanos() + firstDelay;
    arm();
  }

  synchronized void stop() {
    period = 0;
    nextTick = Loop.NEVER;
    triggerDue = Loop.NEVER;
    held = false;
    unit.link.loop.cancel(this);
  }

  synchronized boolean isStarted() {
    return period != 0 || triggerDue != Loop.NEVER;
  }

  /**
   * After a start, or an attempt at one: a declared period begins, and a reading is taken at once.
   */
  synchronized void deviceStarted() {
    long declared = eqm.period().toNanos();
    if (declared != 0 && (period == 0 || eqm.reads() != null)) {
      start(declared, eqm.reads() != null ? 0 : declared, Long.MAX_VALUE);
    }
    resume();
  }

  /** For the watchdog: a reading whose EQM does not get its turn must not go on looking valid. */
  void checkFreshness(long now) {
    CellDef reads = eqm.reads();
    if (reads != null && now - lastRun > 2 * period + STALE_AFTER_NANOS) {
      unit.cells.degradeAll(reads, Quality.STALE);
    }
  }

  @Override
  protected Priority priority() {
    if (eqm.task().isUrgent()) {
      return Priority.URGENT;
    } else if (!eqm.line().isEmpty()) {
      return Priority.INTERRUPT;
    }
    return period != 0 ? Priority.PERIODIC : Priority.COMMAND;
  }

  @Override
  protected void run() {
    Priority priority = priority();
    if (takeTurn()) {
      unit.link.traces.byJob(
          unit, !eqm.line().isEmpty() ? "interrupt" : period != 0 ? "period" : "trigger");
      begin(priority);
    }
  }

  /** Runs because a trace says that it did, whether it is due or not. */
  void replay() {
    takeTurn();
    begin(priority());
  }

  synchronized Facts state() {
    return new Facts()
        .with("period", period)
        .with("next", nextTick)
        .with("left", ticksLeft)
        .with("triggered", triggerDue);
  }

  synchronized void restore(Facts state) {
    period = state.number("period");
    nextTick = state.number("next");
    ticksLeft = state.number("left");
    triggerDue = state.number("triggered");
  }

  private void begin(Priority priority) {
    new Run(unit, eqm, Selector.NO_VACC, priority, (run, failure) -> ended()).step(eqm.body());
  }

  private synchronized boolean takeTurn() {
    long now = unit.core.clock.nanos();
    boolean possible = unit.lifecycle.mayRun(eqm.task());
    boolean ticked = nextTick <= now;
    if (ticked) {
      // Ticks stay on the grid of the first, so lateness never adds up. Those that have passed are
      // skipped.
      long passed = (now - nextTick) / period;
      nextTick += (passed + 1) * period;
      if (possible && (passed > 0 || stepping)) {
        unit.area.add(eqm.index(), Counter.OVERRUNS, passed + (stepping ? 1 : 0));
      }
      if (possible && !stepping && --ticksLeft == 0) {
        period = 0;
        nextTick = Loop.NEVER;
      }
    }
    boolean triggered = triggerDue <= now;
    boolean runs = possible && !stepping && (ticked || triggered);
    held = triggered && !runs;
    if (runs) {
      stepping = true;
      lastRun = now;
      triggerDue = triggered ? Loop.NEVER : triggerDue;
    }
    arm();
    return runs;
  }

  private synchronized void ended() {
    stepping = false;
    resume();
  }

  private void resume() {
    if (held) {
      held = false;
      arm();
    }
  }

  private void arm() {
    unit.link.loop.submitAt(this, due());
  }

  private long due() {
    return held ? nextTick : Math.min(nextTick, triggerDue);
  }
}
