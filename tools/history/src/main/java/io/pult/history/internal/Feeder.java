package io.pult.history.internal;

import io.pult.proto.internal.Topics;
import java.time.Duration;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries a spool's chunks to its sink, on a thread that alone waits for the disk or the network.
 */
public final class Feeder {
  private static final Logger LOG = LoggerFactory.getLogger(Feeder.class);
  private static final Duration PERIOD = Duration.ofSeconds(1);

  private final String name;
  private final Spool spool;
  private final Sink sink;
  private final Worker worker;
  private List<Topics.Chunk> batch = List.of();
  private boolean failing;

  public Feeder(String name, Spool spool, Sink sink) {
    this.name = name;
    this.spool = spool;
    this.sink = sink;
    worker = new Worker("pult-archive-" + name, this::live);
  }

  public Spool spool() {
    return spool;
  }

  public void start() {
    worker.start();
  }

  public void wake() {
    worker.wake();
  }

  /** Writes what is left, unless the sink fails or takes longer than the limit. */
  public void stop(Duration limit) {
    if (!worker.stop(limit)) {
      LOG.warn(
          "the archive ({}) did not take its last values in time; the history will show a gap",
          name);
    }
  }

  /** Writes one batch, or tries the last one again. Says whether anything was written. */
  boolean turn() {
    if (batch.isEmpty()) {
      batch = spool.take();
    }
    if (batch.isEmpty()) {
      return false;
    }
    try {
      sink.write(batch);
    } catch (SinkFailure e) {
      spool.failed(e.reason());
      if (!failing) {
        LOG.warn(
            "{}; values wait in the buffer, and what overflows it becomes a gap", e.getMessage());
      }
      failing = true;
      return false;
    }
    if (failing) {
      LOG.info("the archive ({}) takes values again", name);
    }
    failing = false;
    batch = List.of();
    spool.written();
    return true;
  }

  private void live() {
    try (sink) {
      while (!worker.isStopping()) {
        boolean wrote = turn();
        if (failing) {
          worker.pause(PERIOD);
        } else if (!wrote || !spool.isPressing()) {
          worker.rest(PERIOD);
        }
      }
      while (turn()) {}
    }
  }
}
