package io.pult.bench.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleConsumer;
import org.HdrHistogram.Histogram;

/** Does each kind of work through a client, and checks every value that comes back. */
final class Driver {
  static final int IN_FLIGHT = 64;
  static final int LARGE_BATCH = 1024;
  static final int SUBSCRIBERS = 20;

  private final Contender contender;
  private final int port;
  private final Client client;
  private final List<Tally> tallies = new ArrayList<>();
  private double level = 0.5;

  Driver(Contender contender, int port) throws Exception {
    this.contender = contender;
    this.port = port;
    client = contender.connect(port);
    client.write(level);
  }

  double[] run(Work work, int millis) throws Exception {
    double[] figures =
        switch (work) {
          case READ -> time(millis, () -> expect(level, client.read()));
          case WRITE -> time(millis, () -> client.write(++level));
          case IN_FLIGHT -> inFlight(millis);
          case BATCH -> batches(millis, IN_FLIGHT);
          case LARGE_BATCH -> batches(millis, LARGE_BATCH);
          case UPDATES -> updates(millis);
          case SAVED_WRITE -> ((Pult) client).savedWrites(millis);
          case INTERRUPT -> ((Pult) client).interrupts(millis, Duration.ZERO);
          case RARE_INTERRUPT -> ((Pult) client).interrupts(millis, Duration.ofMillis(1));
          case READ_ANY_DEVICE -> ((Pult) client).readsOfAnyDevice(millis);
          case START -> throw new IllegalArgumentException("a start is timed from outside");
          case LATENESS -> ((Pult) client).lateness(() -> inFlight(millis));
        };
    expect(level, client.read());
    return figures;
  }

  /** Times one request after another. */
  static double[] time(int millis, Worker.Job request) throws Exception {
    Histogram nanos = histogram();
    long now = System.nanoTime();
    for (long end = now + millis * 1_000_000L; now - end < 0; ) {
      long began = System.nanoTime();
      request.run();
      now = System.nanoTime();
      nanos.recordValue(now - began);
    }
    return percentiles(nanos);
  }

  static Histogram histogram() {
    return new Histogram(60_000_000_000L, 3);
  }

  static double[] percentiles(Histogram nanos) {
    if (nanos.getTotalCount() == 0) {
      throw new IllegalStateException("nothing was measured");
    }
    return new double[] {
      nanos.getValueAtPercentile(50) / 1e3, nanos.getValueAtPercentile(99) / 1e3
    };
  }

  static void expect(double expected, double value) {
    if (value != expected) {
      throw new IllegalStateException("read " + value + " in place of " + expected);
    }
  }

  /** Each reply begins the next read. */
  private double[] inFlight(int millis) throws Exception {
    long began = System.nanoTime();
    long end = began + millis * 1_000_000L;
    LongAdder replies = new LongAdder();
    AtomicInteger wrong = new AtomicInteger();
    CountDownLatch chains = new CountDownLatch(IN_FLIGHT);
    DoubleConsumer chain =
        new DoubleConsumer() {
          @Override
          public void accept(double value) {
            replies.increment();
            if (value != level) {
              wrong.incrementAndGet();
            }
            if (System.nanoTime() - end < 0) {
              Worker.run(
                  () -> {
                    client.read(this);
                    client.flush();
                  });
            } else {
              chains.countDown();
            }
          }
        };
    for (int i = 0; i < IN_FLIGHT; i++) {
      client.read(chain);
    }
    client.flush();
    client.await(chains);
    if (wrong.get() > 0) {
      throw new IllegalStateException(wrong + " reads failed or gave a wrong value");
    }
    return new double[] {rate(replies.sum(), began)};
  }

  private double[] batches(int millis, int size) throws Exception {
    double[] values = new double[size];
    long replies = 0;
    long began = System.nanoTime();
    for (; System.nanoTime() - began < millis * 1_000_000L; replies += size) {
      Arrays.fill(values, 0);
      client.readAll(values);
      for (double value : values) {
        expect(level, value);
      }
    }
    return new double[] {rate(replies, began)};
  }

  private double[] updates(int millis) throws Exception {
    if (tallies.isEmpty()) {
      for (int i = 0; i < SUBSCRIBERS; i++) {
        tallies.add(new Tally());
        contender.connect(port).subscribe(tallies.get(i));
        tallies.get(i).await();
      }
    }
    long began = System.nanoTime();
    client.publish(millis);
    long delivered = 0;
    long published = 0;
    for (Tally tally : tallies) {
      Tally.Run run = tally.await();
      delivered += run.delivered();
      published += run.published();
    }
    return new double[] {rate(delivered, began), 100.0 * delivered / published};
  }

  private static double rate(long count, long began) {
    return count * 1e6 / (System.nanoTime() - began);
  }
}
