package io.pult.bench.internal;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** How late something periodic runs: from the first tick that it has not served. */
final class Ticks {
  static final Duration PERIOD = Duration.ofMillis(1);
  private final Histogram lateness = Driver.histogram();
  private long due;
  private volatile boolean stopped;

  synchronized void begin(long firstDue) {
    due = firstDue;
  }

  /** Ticks that have passed meanwhile are skipped, as the runtime skips them. */
  synchronized void ran(long now) {
    if (now - due >= 0) {
      lateness.recordValue(now - due);
      due += ((now - due) / PERIOD.toNanos() + 1) * PERIOD.toNanos();
    }
  }

  /** Does nothing but park until each tick. */
  void park() {
    while (!stopped) {
      LockSupport.parkNanos(due - System.nanoTime());
      ran(System.nanoTime());
    }
  }

  synchronized double[] stop() {
    stopped = true;
    return Driver.percentiles(lateness);
  }
}
