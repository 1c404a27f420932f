package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.runtime.internal.audit.AuditLog;
import io.pult.runtime.internal.schedule.Loop;
import org.jspecify.annotations.Nullable;

/** What all parts of one controller share. */
final class Core {
  final Clock clock;
  final Limits limits;
  final SettingsStore settings;

  /** Deadlines, leases and the watchdog. */
  final Loop keeper;

  /** Subscriptions by period, apart from the keeper so that they cannot delay a deadline. */
  final Loop periods;

  final Timing timing;
  final Budget memory;
  final Budget subscriptions;
  final Budget traces = new Budget(Limits.MAX_TRACES);

  volatile HistorySource history = HistorySource.NONE;

  /** Null if none is kept. */
  final @Nullable AuditLog audit;

  Core(
      Clock clock, Limits limits, SettingsStore settings, Timing timing, @Nullable AuditLog audit) {
    this.audit = audit;
    this.memory = new Budget(limits.totals().memoryBytes());
    this.subscriptions = new Budget(limits.totals().subscriptions());
    this.clock = clock;
    this.limits = limits;
    this.settings = settings;
    this.timing = timing;
    this.keeper = new Loop("pult-keeper", clock);
    this.periods = new Loop("pult-periods", clock);
  }
}
