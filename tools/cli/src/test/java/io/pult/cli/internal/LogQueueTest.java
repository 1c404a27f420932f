package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LogQueueTest {
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private final AtomicLong nanos = new AtomicLong();
  private final Semaphore reader = new Semaphore(1_000_000);
  private final LogQueue log =
      new LogQueue(
          event -> {
            reader.acquireUninterruptibly();
            lines.add(event.getFormattedMessage());
          },
          nanos::get);

  @BeforeEach
  void start() {
    log.start();
  }

  @AfterEach
  void stop() {
    log.stop();
  }

  @Test
  void aFloodHidesNeitherAnotherMessageNorAnotherLinkAndIsCounted() {
    for (int i = 1; i <= 10_000; i++) {
      log(Level.WARN, "link {} is down: {}", "mil", i);
    }
    log(Level.WARN, "link {} is down: {}", "track", 0);
    log(Level.WARN, "link {} is hung", "mil");
    nanos.addAndGet(LogLimiter.WINDOW.toNanos());
    Run.until(() -> lines.size() == 13);
    assertThat(lines.subList(9, 12))
        .containsExactly("link mil is down: 10", "link track is down: 0", "link mil is hung");
    assertThat(lines.get(12))
        .startsWith("suppressed 9990 similar messages")
        .endsWith("link mil is down: 10000");

    log(Level.WARN, "link {} is down: {}", "mil", "again");
    Run.until(() -> lines.contains("link mil is down: again"));
  }

  @Test
  void messagesThatAllDifferAreLimitedTooAndCountedAtTheEnd() {
    for (int i = 0; i < 5000; i++) {
      log(Level.WARN, "client {} is gone", i);
      log(Level.INFO, "value " + i);
    }
    log(Level.ERROR, "the disk is full");
    log.stop();
    Run.until(() -> lines.size() == 403);
    assertThat(lines)
        .contains("the disk is full")
        .filteredOn(line -> line.startsWith("suppressed 4800 similar"))
        .hasSize(2);
  }

  @Test
  void aLogThatNobodyReadsBlocksNobodyAndSaysWhatItDropped() {
    reader.drainPermits();
    log(Level.DEBUG, "first");
    Run.until(reader::hasQueuedThreads);
    for (int i = 0; i < LogQueue.CAPACITY + 7; i++) {
      log(Level.DEBUG, "more");
    }
    reader.release(1_000_000);
    Run.until(() -> lines.size() == LogQueue.CAPACITY + 2);
    assertThat(lines).endsWith("dropped 7 messages, since the log was not read fast enough");
  }

  private void log(Level level, String format, Object... arguments) {
    LoggingEvent event = (LoggingEvent) LogLimiter.line(level, format);
    event.setArgumentArray(arguments);
    log.doAppend(event);
  }
}
