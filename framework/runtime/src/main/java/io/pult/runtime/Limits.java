package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.time.Duration;

/**
 * What one controller grants.
 *
 * @param lease how long a client may be silent before it is cut off and loses what it owns
 * @param inFlight unanswered requests of one connection
 * @param subscriptions subscriptions and traces of one connection
 * @param linkQueue commands that wait for one link
 */
public record Limits(
    Duration lease, int inFlight, int subscriptions, int linkQueue, Totals totals) {
  /**
   * What all clients get together.
   *
   * @param connections on the protocol's port
   * @param connectionsPerHost from one other machine, on each port
   * @param handshake how long a new connection may take to say who it is
   * @param memoryBytes for large frames, unread replies and waiting values
   */
  public record Totals(
      int connections,
      int connectionsPerHost,
      Duration handshake,
      int subscriptions,
      long memoryBytes) {
    public static final Totals DEFAULT =
        new Totals(2048, 512, Duration.ofSeconds(5), 131_072, 64L << 20);
  }

  public static final Limits DEFAULT = new Limits(Duration.ofSeconds(5), 2048, 16_384, 4096);

  /** Urgent commands may exceed {@code inFlight} and {@code linkQueue} by this many. */
  public static final int URGENT_RESERVE = 256;

  public static final Duration MAX_TIMEOUT = Duration.ofMinutes(10);
  public static final Duration MIN_PERIOD = Duration.ofMillis(1);
  public static final Duration MAX_PERIOD = Duration.ofDays(1);
  public static final int MAX_CLIENT_NAME = 64;

  /** Of all clients together. */
  public static final int MAX_TRACES = 64;

  public Limits(Duration lease, int inFlight, int subscriptions, int linkQueue) {
    this(lease, inFlight, subscriptions, linkQueue, Totals.DEFAULT);
  }

  public Limits withLease(Duration changed) {
    return new Limits(changed, inFlight, subscriptions, linkQueue, totals);
  }

  public Limits withTotals(Totals changed) {
    return new Limits(lease, inFlight, subscriptions, linkQueue, changed);
  }

  /** The refusal for what the memory for clients has no room for. */
  public static PultException outOfMemory(Budget memory) {
    return ErrorCode.OVERLOADED.because(
        "the controller's "
            + (memory.limit() >> 20)
            + " MiB for large requests and replies are in use, which is the limit");
  }
}
