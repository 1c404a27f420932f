package io.pult.runtime.internal.audit;

import io.pult.api.Clock;
import io.pult.api.PultException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes entries from any thread without blocking, and writes them on a thread of its own. */
public final class AuditLog {
  public static final long MIN_BYTES = 1 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
  private static final long QUEUE_BYTES = 16 << 20;
  private static final long ROUND_NANOS = 50_000_000;
  private static final long SYNC_NANOS = 1_000_000_000;
  private static final long CLOSE_MILLIS = 2000;

  private final Clock clock;
  private final Lane changes;
  private final Lane refusals;
  private final Thread writer = new Thread(this::run, "pult-audit");
  private volatile boolean closed;

  AuditLog(Path state, long bytes, Clock clock, long queueBytes, Segments.Disk disk) {
    this.clock = clock;
    Function<Series, Segments> files =
        series -> new Segments(Series.folder(state), series, series.share(bytes), disk);
    changes = new Lane(Series.CHANGES, files.apply(Series.CHANGES), queueBytes);
    // A short queue, and no wake-up, cap the share of the writer's time that a flood can take.
    refusals = new Lane(Series.REFUSALS, files.apply(Series.REFUSALS), queueBytes / 8);
  }

  public static AuditLog start(Path state, long bytes, Clock clock) throws IOException {
    Files.createDirectories(Series.folder(state));
    AuditLog log =
        new AuditLog(state, Math.max(bytes, MIN_BYTES), clock, QUEUE_BYTES, FileChannel::write);
    log.writer.setDaemon(true);
    log.writer.start();
    return log;
  }

  /** Notes the end of a request, with its failure if it had one. */
  public void add(AuditEvent event, @Nullable PultException failure) {
    if (Series.of(failure) == Series.REFUSALS) {
      refusals.offer(event);
    } else if (changes.offer(event)) {
      LockSupport.unpark(writer);
    }
  }

  /** Writes what is queued. A disk that hangs delays this by two seconds at most. */
  public void close() {
    closed = true;
    LockSupport.unpark(writer);
    try {
      writer.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (writer.isAlive()) {
      LOG.error("the audit log may lack its last entries: the disk does not answer");
    }
  }

  void round(boolean sync) {
    changes.drain(clock.wallMicros(), sync);
    refusals.drain(clock.wallMicros(), sync);
  }

  void finish() {
    round(false);
    changes.close();
    refusals.close();
  }

  /** The disk is real, so this goes by real time whatever the controller's clock. */
  private void run() {
    long synced = System.nanoTime();
    while (!closed) {
      LockSupport.parkNanos(this, ROUND_NANOS);
      boolean sync = System.nanoTime() - synced >= SYNC_NANOS;
      synced = sync ? System.nanoTime() : synced;
      round(sync);
    }
    finish();
  }
}
