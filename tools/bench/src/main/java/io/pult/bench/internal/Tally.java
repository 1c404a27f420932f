package io.pult.bench.internal;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** What one subscriber got of a {@link Publisher}'s count. Its updates come one at a time. */
final class Tally {
  /** For a protocol that does not say how many updates were dropped. */
  static final long NOT_TOLD = -1;

  /** One run of the publisher. */
  record Run(long delivered, long published) {}

  private final Semaphore ends = new Semaphore(0);
  private long last = -1;
  private long first;
  private long delivered;
  private volatile Run run = new Run(0, 0);
  private volatile String fault = "";

  /** The present value, which comes first, counts as a run of its own. */
  void update(double value, long missed) {
    long number = (long) Math.abs(value);
    if (last < 0) {
      first = number;
    } else {
      delivered++;
      if (number <= last || (missed != NOT_TOLD && last + missed + 1 != number)) {
        fault =
            value
                + " came after "
                + last
                + (missed == NOT_TOLD ? "" : " with " + missed + " missed");
      }
    }
    boolean ended = last < 0 || value < 0;
    last = number;
    if (ended) {
      run = new Run(delivered, number - first);
      first = number;
      delivered = 0;
      ends.release();
    }
  }

  /** Waits for the end of a run; throws if an update was out of order or unaccounted for. */
  Run await() throws InterruptedException {
    if (!ends.tryAcquire(Client.PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      throw new IllegalStateException("the last update has not come");
    } else if (!fault.isEmpty()) {
      throw new IllegalStateException(fault);
    }
    return run;
  }
}
