package io.pult.runtime;

import io.pult.api.TraceEntry;
import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A link's traffic, for one listener. Safe for any thread. */
public final class TraceStream implements AutoCloseable {
  /** How many entries wait for a slow listener. Those beyond are counted, and a note says so. */
  public static final int CAPACITY = 8192;

  private final Session session;
  private final Traces traces;
  private final Consumer<TraceStream> ready;
  private final ArrayDeque<TraceEntry> queue = new ArrayDeque<>();
  private long lost;
  private long lostMicros;
  private boolean signalled;

  TraceStream(Session session, Traces traces, Consumer<TraceStream> ready) {
    this.session = session;
    this.traces = traces;
    this.ready = ready;
  }

  /** The next entry. After null, the ready callback tells of the next. */
  public synchronized @Nullable TraceEntry poll() {
    if (queue.isEmpty()) {
      reportLoss();
    }
    signalled = !queue.isEmpty();
    return queue.pollFirst();
  }

  @Override
  public void close() {
    traces.streams.remove(this);
    session.closed(this);
  }

  void offer(TraceEntry entry) {
    synchronized (this) {
      if (queue.size() >= CAPACITY) {
        lostMicros = lost++ == 0 ? entry.timeMicros() : lostMicros;
        return;
      }
      reportLoss();
      queue.addLast(entry);
      if (signalled) {
        return;
      }
      signalled = true;
    }
    ready.accept(this);
  }

  private void reportLoss() {
    if (lost > 0) {
      queue.addLast(
          new TraceEntry(
              lostMicros,
              TraceEntry.Kind.NOTE,
              "",
              lost + " entries are lost: the reader was too slow"));
      lost = 0;
    }
  }
}
