package io.pult.client;

import io.pult.proto.internal.FrameReader;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The receive side of a connection, and whose turn it is to read.
 *
 * <p>A blocking call reads its own reply if nobody else is reading, so that it costs one wake-up,
 * as on a bare socket. The connection's own thread reads when anything else is awaited, and when
 * calls have paused, so that it sees the connection end.
 */
final class Inbox {
  private static final long PAUSE_NANOS = 20_000_000;

  /** A socket's read does not heed an interrupt, so a caller reads for so long at a time. */
  private static final int CALLER_SLICE_MILLIS = 50;

  private final Connection connection;
  private final Socket socket;
  private final FrameReader<Wire.Reply> frames;
  private final AtomicReference<@Nullable Thread> turn = new AtomicReference<>();
  private volatile @Nullable Thread reader;
  private volatile boolean called;
  private volatile long heardNanos = System.nanoTime();

  // For the thread whose turn it is.
  private int timeoutMillis = -1;
  private @Nullable Thread served;

  Inbox(Connection connection, Handshake handshake) {
    this.connection = connection;
    socket = handshake.stream();
    frames = handshake.frames();
  }

  long heardNanos() {
    return heardNanos;
  }

  /** Whether this is the connection's own thread, on which futures' dependents run. */
  boolean onReader() {
    return Thread.currentThread().equals(reader);
  }

  /** Makes sure that somebody reads. */
  void wake() {
    if (turn.get() == null) {
      LockSupport.unpark(reader);
    }
  }

  /** Reads on the connection's own thread until the connection ends. */
  void serve() {
    Thread self = Thread.currentThread();
    reader = self;
    while (connection.isOpen()) {
      if ((connection.awaitsAny() || !called) && turn.compareAndSet(null, self)) {
        while (connection.isOpen() && served == null) {
          read(0);
        }
        // The turn is free before the caller wakes, so that it can read for its next call.
        Thread caller = served;
        served = null;
        called = true;
        turn.set(null);
        LockSupport.unpark(caller);
      } else {
        called = false;
        LockSupport.parkNanos(this, PAUSE_NANOS);
        called |= turn.get() != null;
      }
    }
  }

  /** Wakes the caller of a request that has ended. For the thread whose turn it is. */
  void wakeCaller(Thread caller) {
    if (caller.equals(Thread.currentThread())) {
      return;
    }
    if (onReader() && served == null && !connection.awaitsAny()) {
      served = caller;
    } else {
      LockSupport.unpark(caller);
    }
  }

  /** Sends a blocking call's request, and waits for its end, its deadline or an interrupt. */
  void call(Pending<?> request, Wire.Request frame) {
    Thread self = Thread.currentThread();
    called = true;
    boolean leads = turn.compareAndSet(null, self);
    try {
      connection.submit(request, frame);
      connection.flush();
      leads = leads || turn.compareAndSet(null, self);
      await(request, leads || onReader());
    } finally {
      if (leads) {
        turn.set(null);
        if (connection.awaitsAny()) {
          wake();
        }
      }
    }
  }

  /** Waits for a request's end, its deadline or an interrupt; by reading, if it is our turn. */
  void await(Pending<?> request, boolean reads) {
    long left;
    while (!request.future().isDone()
        && !Thread.currentThread().isInterrupted()
        && (left = request.deadline - System.nanoTime()) > 0) {
      if (reads && connection.isOpen()) {
        read((int) Math.min(CALLER_SLICE_MILLIS, 1 + left / 1_000_000));
      } else {
        LockSupport.parkNanos(this, Math.min(left, connection.isOpen() ? left : PAUSE_NANOS));
      }
    }
  }

  /** Hands on the frames that have come, or else waits for some; 0 is no limit. */
  private void read(int millis) {
    try {
      Wire.Reply reply = frames.next();
      if (reply == null) {
        if (millis != timeoutMillis) {
          socket.setSoTimeout(millis);
          timeoutMillis = millis;
        }
        frames.fill(socket.getInputStream());
        heardNanos = System.nanoTime();
        reply = frames.next();
      }
      for (; reply != null; reply = frames.next()) {
        connection.receive(reply);
      }
      // What the replies' dependents have asked for goes out together.
      connection.flush();
    } catch (SocketTimeoutException e) {
      // The caller looks at its deadline, and comes again.
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      connection.lose(String.valueOf(e.getMessage()));
    }
  }
}
