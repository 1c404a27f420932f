package io.pult.bench.internal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;

/**
 * A connection to a contender's server, which holds one real number with its time stamp and
 * quality.
 */
interface Client {
  long PATIENCE_SECONDS = 30;

  /** Begins a read. A failure arrives as NaN. */
  void read(DoubleConsumer then) throws Exception;

  /** Sends the reads that have been begun, where a library does not do so by itself. */
  default void flush() throws Exception {}

  /** Returns when the server has confirmed it. */
  void write(double value) throws Exception;

  /** Has the server count for a time, as {@link Publisher} does. */
  void publish(int millis) throws Exception;

  /** Follows the count. */
  void subscribe(Tally tally) throws Exception;

  /** Waits for replies; a client without a thread of its own reads them here. */
  default void await(CountDownLatch replies) throws Exception {
    if (!replies.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
      throw new IllegalStateException("a reply has not come");
    }
  }

  default double read() throws Exception {
    double[] value = new double[1];
    readAll(value);
    return value[0];
  }

  /** Reads once for each element, with all the requests sent together. */
  default void readAll(double[] values) throws Exception {
    CountDownLatch replies = new CountDownLatch(values.length);
    for (int i = 0; i < values.length; i++) {
      int index = i;
      read(
          value -> {
            values[index] = value;
            replies.countDown();
          });
    }
    flush();
    await(replies);
  }
}
