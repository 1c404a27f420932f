package io.pult.runtime;

import java.time.Duration;

/**
 * What one controller grants.
 *
 * @param lease how long a client may be silent before it is cut off and loses what it owns
 * @param inFlight unanswered requests of one connection
 * @param subscriptions subscriptions and traces of one connection
 * @param linkQueue commands that wait for one link
 */
public record Limits(Duration lease, int inFlight, int subscriptions, int linkQueue) {
  public static final Limits DEFAULT = new Limits(Duration.ofSeconds(5), 2048, 16_384, 4096);

  /** Urgent commands may exceed {@code inFlight} and {@code linkQueue} by this many. */
  public static final int URGENT_RESERVE = 256;

  public static final Duration MAX_TIMEOUT = Duration.ofMinutes(10);
  public static final Duration MIN_PERIOD = Duration.ofMillis(1);
  public static final Duration MAX_PERIOD = Duration.ofDays(1);
  public static final int MAX_CLIENT_NAME = 64;

  public Limits withLease(Duration changed) {
    return new Limits(changed, inFlight, subscriptions, linkQueue);
  }
}
