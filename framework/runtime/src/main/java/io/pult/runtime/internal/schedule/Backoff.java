package io.pult.runtime.internal.schedule;

import java.time.Duration;

/** Delays between attempts, each twice the last, up to a limit. */
public final class Backoff {
  private final long first;
  private final long longest;
  private long next;

  public Backoff(Duration first, Duration longest) {
    this.first = first.toNanos();
    this.longest = longest.toNanos();
    this.next = this.first;
  }

  public long nextNanos() {
    long delay = next;
    next = Math.min(longest, 2 * next);
    return delay;
  }

  public void reset() {
    next = first;
  }
}
