package io.pult.client;

/**
 * The controller's monotonic clock, as heartbeats show it. It errs on the late side, by the
 * quickest way there of late, so a deadline on it never comes too early.
 */
final class ControllerClock {
  /** More than two clocks drift apart between heartbeats. */
  private static final long DRIFT_MICROS = 1000;

  private volatile long offsetMicros;

  ControllerClock(long sentNanos, long clockMicros) {
    offsetMicros = clockMicros - sentNanos / 1000;
  }

  /** Takes a reading that was made between two of our times. For the thread that reads. */
  void refine(long sentNanos, long clockMicros, long receivedNanos) {
    long least = clockMicros - receivedNanos / 1000;
    long most = clockMicros - sentNanos / 1000;
    offsetMicros = Math.max(least, Math.min(most, offsetMicros + DRIFT_MICROS));
  }

  /** The controller's time at one of ours. */
  long micros(long nanos) {
    return nanos / 1000 + offsetMicros;
  }
}
