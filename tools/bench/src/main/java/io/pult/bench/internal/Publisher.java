package io.pult.bench.internal;

import java.util.function.DoubleConsumer;

/**
 * Counts up as fast as the server takes the numbers. The last of a run is negative, to mark the
 * end.
 */
final class Publisher {
  private static final int BURST = 64;
  private final DoubleConsumer sink;
  private volatile long count;
  private long end;

  Publisher(long count, DoubleConsumer sink) {
    this.count = count;
    this.sink = sink;
  }

  void begin(int millis) {
    end = System.nanoTime() + millis * 1_000_000L;
  }

  /** Publishes some numbers, and says whether the run goes on. */
  boolean burst() {
    long next = count;
    for (int i = 0; i < BURST; i++) {
      sink.accept((double) ++next);
    }
    boolean more = System.nanoTime() - end < 0;
    count = more ? next : next + 1;
    if (!more) {
      sink.accept((double) -count);
    }
    return more;
  }

  /** A whole run on a thread of its own. */
  void start(int millis) {
    begin(millis);
    Worker.daemon(
        () -> {
          while (burst()) {}
        });
  }
}
