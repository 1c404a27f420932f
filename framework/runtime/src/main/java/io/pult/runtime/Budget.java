package io.pult.runtime;

import java.util.concurrent.atomic.AtomicLong;

/** A stock that all connections share, such as bytes of memory. Safe for any thread. */
public final class Budget {
  private final long limit;
  private final AtomicLong used = new AtomicLong();

  public Budget(long limit) {
    this.limit = limit;
  }

  public long limit() {
    return limit;
  }

  public long used() {
    return used.get();
  }

  /** Takes all of an amount, or nothing. */
  public boolean take(long amount) {
    return used.getAndUpdate(now -> now + amount <= limit ? now + amount : now) + amount <= limit;
  }

  public void give(long amount) {
    used.addAndGet(-amount);
  }
}
