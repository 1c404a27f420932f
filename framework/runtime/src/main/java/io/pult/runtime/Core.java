package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.runtime.internal.schedule.Loop;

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

  Core(Clock clock, Limits limits, SettingsStore settings, Timing timing) {
    this.clock = clock;
    this.limits = limits;
    this.settings = settings;
    this.timing = timing;
    this.keeper = new Loop("pult-keeper", clock);
    this.periods = new Loop("pult-periods", clock);
  }
}
