package io.pult.testkit;

import io.pult.api.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when it is told to, or when somebody sleeps on it. */
public final class VirtualClock implements Clock {
  private static final long START_MICROS =
      Instant.parse("2026-01-01T00:00:00Z").toEpochMilli() * 1000;

  private final AtomicLong nanos = new AtomicLong();
  private final AtomicLong wallOffset = new AtomicLong(START_MICROS);

  @Override
  public long nanos() {
    return nanos.get();
  }

  @Override
  public long wallMicros() {
    return wallOffset.get() + nanos.get() / 1000;
  }

  @Override
  public void sleepUntil(long time) {
    nanos.accumulateAndGet(time, Math::max);
  }

  /** Moves time on, and runs nothing. */
  public void advance(Duration time) {
    nanos.addAndGet(time.toNanos());
  }

  /** Sets the wall clock alone, as an administrator or NTP would. */
  public void setWall(Instant time) {
    wallOffset.set(time.toEpochMilli() * 1000 - nanos.get() / 1000);
  }
}
