package io.pult.api;

import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** The machine's clocks. */
final class SystemClock implements Clock {
  private final long origin = System.nanoTime();

  @Override
  public long nanos() {
    return System.nanoTime() - origin;
  }

  @Override
  public long wallMicros() {
    Instant now = Instant.now();
    return now.getEpochSecond() * 1_000_000 + now.getNano() / 1_000;
  }

  @Override
  public void sleepUntil(long nanos) {
    for (long left = nanos - nanos();
        left > 0 && !Thread.currentThread().isInterrupted();
        left = nanos - nanos()) {
      LockSupport.parkNanos(left);
    }
  }
}
