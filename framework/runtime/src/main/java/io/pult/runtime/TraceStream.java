package io.pult.runtime;

import io.pult.api.TraceEntry;
import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A link's traffic, for one listener. Safe for any thread. */
public final class TraceStream implements AutoCloseable {
  /** How many entries wait for a slow listener. Those beyond are counted, and a note says so. */
  public static final int CAPACITY = 8192;

  /** The same limit in characters, since an entry may hold a long array. */
  private static final int MAX_CHARACTERS = 16 << 20;

  private final Session session;
  private final Traces traces;
  private final Consumer<TraceStream> ready;
  private final ArrayDeque<TraceEntry> queue = new ArrayDeque<>();
  private long characters;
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
    TraceEntry next = queue.pollFirst();
    characters -= next == null ? 0 : length(next);
    return next;
  }

  @Override
  public void close() {
    traces.streams.remove(this);
    session.closed(this);
  }

  void offer(TraceEntry entry) {
    synchronized (this) {
      // The state comes in one burst, which no reader could keep up with.
      boolean full = queue.size() >= CAPACITY && entry.kind() != TraceEntry.Kind.STATE;
      if (full || characters >= MAX_CHARACTERS) {
        lostMicros = lost++ == 0 ? entry.timeMicros() : lostMicros;
        return;
      }
      reportLoss();
      add(entry);
      if (signalled) {
        return;
      }
      signalled = true;
    }
    ready.accept(this);
  }

  private void reportLoss() {
    if (lost > 0) {
      add(
          new TraceEntry(
              lostMicros,
              TraceEntry.Kind.NOTE,
              "lost=" + lost,
              lost + " entries are lost: the reader was too slow"));
      lost = 0;
    }
  }

  private void add(TraceEntry entry) {
    queue.addLast(entry);
    characters += length(entry);
  }

  private static int length(TraceEntry entry) {
    return entry.data().length() + entry.text().length();
  }
}
