package io.pult.api;

/** All time in Pult, so that tests can step it. Safe for any thread. */
public interface Clock {
  /** The machine's clocks. */
  Clock SYSTEM = new SystemClock();

  /** Monotonic nanoseconds, never negative. Periods, leases and deadlines use this alone. */
  long nanos();

  /** Microseconds since 1970, for stamps only: it may jump. */
  long wallMicros();

  /** Holds the calling thread until {@link #nanos} reaches a time. A virtual clock jumps there. */
  void sleepUntil(long nanos);
}
