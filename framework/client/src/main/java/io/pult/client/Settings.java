package io.pult.client;

import io.pult.proto.internal.Protocol;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** What the builder has gathered. */
record Settings(Address address, String name, Credentials credentials, long timeoutNanos) {
  static final long NO_TIMEOUT_GIVEN = 0;

  static long orDefault(long timeoutNanos) {
    return timeoutNanos == NO_TIMEOUT_GIVEN ? 1000 * Protocol.DEFAULT_TIMEOUT_MICROS : timeoutNanos;
  }

  static long checkTimeout(Duration timeout) {
    long nanos = TimeUnit.NANOSECONDS.convert(timeout);
    if (nanos <= 0 || nanos > 1000 * Protocol.MAX_TIMEOUT_MICROS) {
      throw new IllegalArgumentException("a timeout must be above zero, and 10 minutes at most");
    }
    return nanos;
  }
}
