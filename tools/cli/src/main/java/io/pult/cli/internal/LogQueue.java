package io.pult.cli.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Limits the log's rate, and writes it on a thread of its own: a terminal that is paused, or a pipe
 * that nobody reads, must not hold up a link. Whatever it leaves out, it counts and says.
 */
final class LogQueue extends UnsynchronizedAppenderBase<ILoggingEvent> {
  static final int CAPACITY = 4096;
  private static final long STOP_MILLIS = 1000;

  private final Consumer<ILoggingEvent> output;
  private final LongSupplier clock;
  private final Thread thread = new Thread(this::write, "pult-log");

  // Guarded by this.
  private final LogLimiter limiter = new LogLimiter();
  private List<ILoggingEvent> queue = new ArrayList<>();
  private long windowStart;
  private long dropped;
  private boolean stopping;

  LogQueue(Consumer<ILoggingEvent> output, LongSupplier clock) {
    this.output = output;
    this.clock = clock;
    windowStart = clock.getAsLong();
  }

  @Override
  public void start() {
    super.start();
    thread.setDaemon(true);
    thread.start();
  }

  /** Writes what is queued and what was suppressed, and waits a second at most. */
  @Override
  public void stop() {
    synchronized (this) {
      stopping = true;
      limiter.endWindow().forEach(this::add);
      notifyAll();
    }
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    super.stop();
  }

  @Override
  protected void append(ILoggingEvent event) {
    // Arguments may change once the caller goes on.
    var unused = event.getFormattedMessage();
    synchronized (this) {
      endWindowIfDue();
      // Whoever asks for the debug log wants all of it.
      if (!event.getLevel().isGreaterOrEqual(Level.INFO) || limiter.admit(event)) {
        add(event);
      }
    }
  }

  private void add(ILoggingEvent event) {
    if (queue.size() < CAPACITY) {
      queue.add(event);
      notifyAll();
    } else {
      dropped++;
    }
  }

  private void endWindowIfDue() {
    long now = clock.getAsLong();
    if (now - windowStart >= LogLimiter.WINDOW.toNanos()) {
      windowStart = now;
      limiter.endWindow().forEach(this::add);
    }
  }

  private void write() {
    try {
      for (List<ILoggingEvent> events = take(); !events.isEmpty(); events = take()) {
        events.forEach(output);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Empty only at the end. */
  private synchronized List<ILoggingEvent> take() throws InterruptedException {
    while (queue.isEmpty() && !stopping) {
      wait(1000);
      endWindowIfDue();
    }
    List<ILoggingEvent> events = queue;
    queue = new ArrayList<>();
    if (dropped > 0) {
      events.add(
          LogLimiter.line(
              Level.WARN,
              "dropped " + dropped + " messages, since the log was not read fast enough"));
      dropped = 0;
    }
    return events;
  }
}
