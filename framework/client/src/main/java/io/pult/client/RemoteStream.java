package io.pult.client;

import io.pult.api.PultException;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A stream's life across connections, and the queue before its listener.
 *
 * <p>The queue of a lossless stream is bounded by the credit that it gives. That of any other is
 * cut down to the newest item when the listener is behind. A lost stream is renewed only once its
 * queue is empty, so the notice of a loss is always the last in it.
 */
abstract class RemoteStream<T> implements Subscription {
  private static final long RETRY_NANOS = 1_000_000_000;
  private static final long MAX_LAG_NANOS = 50_000_000;
  private static final int MAX_WEIGHT = 1 << 17;

  /** A listener that never catches up gives other listeners a turn after so many items. */
  private static final int TURN = 256;

  /** What the controller sent, or else a notice of ours. */
  private record Entry<T>(T item, long nanos, Origin origin) {}

  private enum Origin {
    CONTROLLER,
    LOSS,
    REFUSAL,
    DENIAL
  }

  private final Connector connector;
  private final String subject;
  private final int window;
  private final Deque<Entry<T>> queue = new ArrayDeque<>();
  private @Nullable Connection connection;
  private int id;
  private boolean lossless;
  private boolean established;
  private boolean cancelled;
  private boolean scheduled;
  private @Nullable Thread deliverer;
  private int weight;
  private int owedCredit;
  private long retryNanos = System.nanoTime();
  private String refusal = "";

  RemoteStream(Connector connector, String subject, int window) {
    this.connector = connector;
    this.subject = subject;
    this.window = window;
  }

  abstract Wire.Request.Builder request(Connection on);

  /** Whether the controller heeds credit, and nothing may be dropped. */
  abstract boolean isLossless(Wire.Opened opened);

  abstract T decode(Wire.Reply reply);

  /** Sees each item of the controller's as it is queued. */
  void received(T item) {}

  abstract T notice(String problem, boolean lossless);

  /** One item in place of two, for a stream that is not lossless. */
  T merge(T older, T newer) {
    return newer;
  }

  /** About how many words of memory an item takes. */
  int weigh(T item) {
    return 1;
  }

  abstract void deliver(T item, boolean loss);

  /** Delivers the last item of a client that is no longer let in. */
  void deliverDenial(T item) {
    deliver(item, false);
  }

  /** The first request, which the subscriber waits for. */
  Pending<Void> opening(long timeoutNanos) {
    return new Pending<>(subject, timeoutNanos, Wire.Reply.KindCase.OPENED) {
      @Override
      Wire.Request.Builder encode(Connection on) {
        attach(on, this.id);
        return request(on);
      }

      @Override
      @Nullable Void decode(Wire.Reply reply) {
        return null;
      }
    };
  }

  void renew(Connection on, long now) {
    synchronized (this) {
      if (connection != null
          || cancelled
          || !queue.isEmpty()
          || now - retryNanos < 0
          || !attach(on, on.nextId())) {
        return;
      }
      // Queued under the lock, so that a cancel cannot overtake it.
      on.queue(request(on).setId(id).build());
    }
    on.flush();
  }

  synchronized void receive(Connection from, Wire.Reply reply) {
    if (reply.hasUpdate() || reply.hasTrace()) {
      accept(from, decode(reply));
    } else if (reply.hasOpened()) {
      lossless = isLossless(reply.getOpened());
      established = true;
      refusal = "";
    } else if (reply.hasDone() || reply.hasError()) {
      from.detach(reply.getId());
      connection = null;
      retryNanos = System.nanoTime() + RETRY_NANOS;
      String problem =
          Values.decode(reply.getError()).code() + ": " + reply.getError().getMessage();
      if (reply.hasError() && established && !cancelled && !problem.equals(refusal)) {
        refusal = problem;
        enqueue(notice(problem, lossless), Origin.REFUSAL);
      }
      notifyAll();
    }
  }

  synchronized void accept(Connection from, T item) {
    // One that was read just as another thread gave the connection up may be out of date.
    if (lossless || from.equals(connection)) {
      received(item);
      enqueue(item, Origin.CONTROLLER);
    }
  }

  synchronized void lost(String problem) {
    connection = null;
    // After a cancel, a consuming property's last update may have gone with the connection.
    if (established) {
      enqueue(notice(problem, lossless), Origin.LOSS);
    }
    notifyAll();
  }

  synchronized void denied(PultException reason) {
    enqueue(notice(reason.code() + ": " + reason.getMessage(), lossless), Origin.DENIAL);
  }

  @Override
  public void close() {
    cancel();
    awaitEnd(System.nanoTime() + Connector.CLOSE_NANOS);
  }

  void cancel() {
    Connection on;
    synchronized (this) {
      on = cancelled ? null : connection;
      cancelled = true;
      if (!lossless) {
        queue.clear();
      }
      if (on == null) {
        return;
      }
      on.queue(
          Wire.Request.newBuilder().setId(id).setCancel(Wire.Empty.getDefaultInstance()).build());
      if (!established) {
        // Its request may never have left, and then nothing would end it.
        on.detach(id);
        connection = null;
      }
    }
    on.flush();
  }

  /** Waits until a cancelled stream has delivered what it must not drop. */
  synchronized void awaitEnd(long deadline) {
    if (Thread.currentThread().equals(deliverer) || connector.onReader()) {
      return;
    }
    try {
      while (lossless && !isOver() && deadline - System.nanoTime() > 0) {
        wait(Handshake.millisUntil(deadline));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized boolean isOver() {
    return cancelled && connection == null && !scheduled;
  }

  private synchronized boolean attach(Connection on, int newId) {
    if (!on.attach(newId, this)) {
      return false;
    }
    connection = on;
    id = newId;
    owedCredit = 0;
    return true;
  }

  private void enqueue(T item, Origin origin) {
    if (cancelled && !lossless) {
      return;
    }
    queue.add(new Entry<>(item, System.nanoTime(), origin));
    weight += weigh(item);
    if (weight > MAX_WEIGHT) {
      skipToNewest();
    }
    if (!scheduled) {
      scheduled = true;
      Runnable start = () -> connector.listeners.execute(this::drain);
      if (connection == null) {
        start.run();
      } else {
        connection.inbox().startListener(start);
      }
    }
  }

  private void skipToNewest() {
    while (!lossless && queue.size() > 1) {
      Entry<T> older = queue.removeFirst();
      if (older.origin() != Origin.CONTROLLER || queue.getFirst().origin() != Origin.CONTROLLER) {
        queue.addFirst(older);
        return;
      }
      Entry<T> newer = queue.removeFirst();
      weight -= weigh(older.item());
      queue.addFirst(
          new Entry<>(merge(older.item(), newer.item()), newer.nanos(), Origin.CONTROLLER));
    }
  }

  private void drain() {
    for (int i = 0; i < TURN; i++) {
      Entry<T> entry = take();
      if (entry == null) {
        if (readOn() || !retire()) {
          continue;
        }
        return;
      }
      try {
        if (entry.origin() == Origin.DENIAL) {
          deliverDenial(entry.item());
        } else {
          deliver(entry.item(), entry.origin() == Origin.LOSS);
        }
      } catch (RuntimeException | Error e) {
        Callbacks.report(e);
      }
      Connection on = delivered(entry.origin());
      if (on != null) {
        on.flush();
      }
    }
    connector.listeners.execute(this::drain);
  }

  private boolean readOn() {
    Connection on;
    synchronized (this) {
      on = connection;
    }
    return on != null && on.inbox().readForListener();
  }

  /** Gives up the thread, unless something has come meanwhile. */
  private synchronized boolean retire() {
    scheduled = !queue.isEmpty();
    notifyAll();
    return !scheduled;
  }

  private synchronized @Nullable Entry<T> take() {
    if (queue.isEmpty()) {
      return null;
    }
    if (queue.size() > 1 && System.nanoTime() - queue.getFirst().nanos() > MAX_LAG_NANOS) {
      skipToNewest();
    }
    Entry<T> entry = queue.removeFirst();
    weight -= weigh(entry.item());
    deliverer = Thread.currentThread();
    owedCredit += entry.origin() == Origin.CONTROLLER && lossless ? 1 : 0;
    return entry;
  }

  /**
   * Gives credit only after the listener has returned, so that nothing more is taken from a
   * consuming property for a listener that closes the stream. Returns the connection to flush.
   */
  private synchronized @Nullable Connection delivered(Origin origin) {
    deliverer = null;
    if (origin == Origin.LOSS) {
      connector.wakeTimer();
    }
    if (connection == null || cancelled || owedCredit < (window + 1) / 2) {
      return null;
    }
    connection.queue(Wire.Request.newBuilder().setId(id).setCredit(owedCredit).build());
    owedCredit = 0;
    return connection;
  }
}
