package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.net.Proxy;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a client connected. One thread reads the connection and makes a new one when it is lost.
 * The other is the timer of deadlines, heartbeats and renewals, and never runs users' code.
 */
final class Connector {
  static final long CLOSE_NANOS = 1_000_000_000;
  private static final long FIRST_RETRY_NANOS = 50_000_000;
  private static final long LAST_RETRY_NANOS = 2_000_000_000;
  private static final long TICK_NANOS = 250_000_000;
  private static final long MIN_TICK_NANOS = 1_000_000;

  final Callbacks listeners = new Callbacks();

  /** Apart, so that stuck listeners keep no request from ending. */
  private final Callbacks callbacks = new Callbacks();

  final AtomicLong reconnects = new AtomicLong();
  private final Settings settings;
  private final Set<RemoteStream<?>> streams = ConcurrentHashMap.newKeySet();
  private final Thread reader = Callbacks.daemon("pult-client-reader", this::keepConnected);
  private final Thread timer = Callbacks.daemon("pult-client-timer", this::keepTime);
  private volatile Socket socket = new Socket(Proxy.NO_PROXY);
  private volatile Connection connection;

  /** Why the latest attempt to connect again failed. */
  private volatile @Nullable PultException refusal;

  private volatile boolean closed;

  private Connector(Settings settings) {
    this.settings = settings;
    connection = new Connection(settings.address(), Handshake.perform(socket, settings), callbacks);
  }

  static Connector start(Settings settings) {
    Connector connector = new Connector(settings);
    connector.reader.start();
    connector.timer.start();
    return connector;
  }

  Optional<ConnectionInfo> info() {
    Connection present = connection;
    return present.isOpen() ? Optional.of(present.info()) : Optional.empty();
  }

  <T> T call(Pending<T> request) {
    Connection present = connection;
    if (!present.isOpen()) {
      throw absent(present);
    }
    return present.call(request);
  }

  <T> CompletableFuture<T> callAsync(Pending<T> request) {
    Connection present = connection;
    if (present.isOpen()) {
      present.callAsync(request);
      heed(request.timeoutNanos);
    } else {
      request.fail(absent(present));
    }
    return request.future();
  }

  /** Sends a batch and waits for its end; by reading the replies, if nobody else is reading. */
  void callBatch(List<Pending<?>> batch) {
    Connection present = connection;
    Thread self = Thread.currentThread();
    batch.forEach(request -> request.sender = self);
    boolean leads = present.inbox().takeTurn();
    try {
      sendBatch(present, batch);
      for (int i = 0; leads && i < batch.size(); i++) {
        present.inbox().await(batch.get(i), true);
      }
    } finally {
      if (leads) {
        present.inbox().giveTurnBack();
      }
    }
    // From the last, which as a rule ends last, so that the thread waits once.
    for (int i = batch.size() - 1; i >= 0; i--) {
      batch.get(i).awaitFuture();
    }
  }

  void sendBatch(List<Pending<?>> batch) {
    sendBatch(connection, batch);
  }

  private void sendBatch(Connection present, List<Pending<?>> batch) {
    if (present.isOpen()) {
      present.sendBatch(batch);
      long shortest = TICK_NANOS;
      for (Pending<?> request : batch) {
        shortest = Math.min(shortest, request.timeoutNanos);
      }
      heed(shortest);
    } else {
      batch.forEach(request -> request.fail(absent(present)));
    }
  }

  Subscription open(RemoteStream<?> stream, long timeoutNanos) {
    try {
      call(stream.opening(timeoutNanos));
    } catch (PultException e) {
      stream.cancel();
      throw e;
    }
    streams.add(stream);
    if (closed) {
      stream.cancel();
    }
    return stream;
  }

  /** Has the timer look for streams to renew. */
  void wakeTimer() {
    LockSupport.unpark(timer);
  }

  /** Whether nothing would be read while this thread waits. */
  boolean onReader() {
    return Thread.currentThread().equals(reader) || connection.inbox().isOwnTurn();
  }

  void close() {
    closed = true;
    long deadline = System.nanoTime() + CLOSE_NANOS;
    List<RemoteStream<?>> open = List.copyOf(streams);
    open.forEach(RemoteStream::cancel);
    open.forEach(stream -> stream.awaitEnd(deadline));
    connection.lose("the client was closed");
    Handshake.close(socket);
    LockSupport.unpark(reader);
    wakeTimer();
  }

  /** The timer sees a longer timeout in time by itself. */
  private void heed(long timeoutNanos) {
    if (timeoutNanos < TICK_NANOS) {
      wakeTimer();
    }
  }

  private PultException absent(Connection lost) {
    PultException latest = refusal;
    if (closed) {
      return new NoConnectionException("the client of " + settings.address() + " is closed", false);
    } else if (latest == null || latest instanceof NoConnectionException) {
      return new NoConnectionException(
          latest == null ? lost.problem() : latest.getMessage(), false);
    }
    return latest.code().because(latest.getMessage());
  }

  private void keepConnected() {
    long pause = FIRST_RETRY_NANOS;
    while (true) {
      connection.inbox().serve();
      // At random, so that a restarted controller's clients do not all come at once.
      long until = System.nanoTime() + ThreadLocalRandom.current().nextLong(pause / 2, pause);
      while (!closed && until - System.nanoTime() > 0) {
        // A future's dependent may have interrupted this thread, which then could not park.
        Thread.interrupted();
        LockSupport.parkNanos(this, until - System.nanoTime());
      }
      socket = new Socket(Proxy.NO_PROXY);
      if (closed) {
        connection.lose("the client was closed");
        return;
      }
      try {
        connection =
            new Connection(settings.address(), Handshake.perform(socket, settings), callbacks);
        refusal = null;
        pause = FIRST_RETRY_NANOS;
        reconnects.incrementAndGet();
        wakeTimer();
      } catch (PultException e) {
        refusal = e;
        if (e.code() == ErrorCode.DENIED) {
          // The same proof would be refused again, and each attempt goes into the controller's
          // audit log.
          streams.forEach(stream -> stream.denied(e));
          return;
        }
        pause = Math.min(2 * pause, LAST_RETRY_NANOS);
      }
    }
  }

  private void keepTime() {
    while (!closed) {
      long now = System.nanoTime();
      long next = now + TICK_NANOS;
      Connection present = connection;
      streams.removeIf(RemoteStream::isOver);
      if (present.isOpen()) {
        next = present.watch(now, next);
        streams.forEach(stream -> stream.renew(present, now));
      }
      LockSupport.parkNanos(this, Math.max(MIN_TICK_NANOS, next - System.nanoTime()));
    }
  }
}
