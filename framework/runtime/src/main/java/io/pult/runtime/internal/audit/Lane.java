package io.pult.runtime.internal.audit;

import io.pult.api.Names;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way of one series from any thread to its files: a bounded queue, and a count of what was
 * lost.
 */
final class Lane {
  private static final Logger LOG = LoggerFactory.getLogger(Lane.class);
  private static final int CHUNK_BYTES = 16 * 1024;

  private final Series series;
  private final Segments files;
  private final long capacity;

  // Guarded by this.
  private List<AuditEvent> queue = new ArrayList<>();
  private long queuedBytes;
  private long dropped;

  // For the writer's thread.
  private final AuditJson lines = new AuditJson();
  private long lost;
  private String cause = "";
  private boolean failing;

  Lane(Series series, Segments files, long capacity) {
    this.series = series;
    this.files = files;
    this.capacity = capacity;
  }

  /**
   * Never blocks. Says whether the queue has just filled so far that the writer should not wait.
   */
  synchronized boolean offer(AuditEvent event) {
    long before = queuedBytes;
    if (before >= capacity) {
      dropped++;
      return false;
    }
    queue.add(event);
    queuedBytes += event.bytes();
    return before < capacity / 8 && queuedBytes >= capacity / 8;
  }

  /** Writes what has gathered. */
  void drain(long nowMicros, boolean sync) {
    List<AuditEvent> events;
    long overflow;
    synchronized (this) {
      events = queue;
      overflow = dropped;
      queue = new ArrayList<>();
      queuedBytes = 0;
      dropped = 0;
    }
    int written = 0;
    try {
      noteGap(events.isEmpty() ? nowMicros : events.get(0).timeMicros());
      for (int i = 1; i <= events.size(); i++) {
        lines.add(events.get(i - 1));
        if (i == events.size() || lines.size() >= CHUNK_BYTES) {
          files.append(lines.take());
          written = i;
          failing = false;
        }
      }
      if (overflow > 0) {
        lost = overflow;
        overflow = 0;
        cause = "they came faster than they could be written";
        LOG.warn("the audit log lacks {} {}: {}", lost, Names.of(series), cause);
        noteGap(nowMicros);
      }
      if (sync) {
        files.sync();
      }
    } catch (IOException e) {
      lost += events.size() - written + overflow;
      cause = "they could not be written: " + e.getMessage();
      if (!failing) {
        LOG.error(
            "the audit log is losing {}, while requests are still served: {}",
            Names.of(series),
            e.toString());
      }
      failing = true;
    }
  }

  void close() {
    if (lost > 0) {
      LOG.error("the audit log lacks its last {} {}: {}", lost, Names.of(series), cause);
    }
    try {
      files.close();
    } catch (IOException e) {
      LOG.error("the audit log did not close well: {}", e.toString());
    }
  }

  private void noteGap(long timeMicros) throws IOException {
    if (lost > 0) {
      lines.addGap(timeMicros, lost, lost + " " + Names.of(series) + " are missing here: " + cause);
      files.append(lines.take());
      lost = 0;
    }
  }
}
