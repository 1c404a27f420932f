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
 * as on a bare socket. So does a batch that is waited for, and the listener of a connection's only
 * stream while updates keep coming. The connection's own thread reads when anything else is
 * awaited, and when those have paused, so that it sees the connection end.
 */
final class Inbox {
  private static final long PAUSE_NANOS = 20_000_000;

  /** A socket's read does not heed an interrupt, so a caller reads for so long at a time. */
  private static final int CALLER_SLICE_MILLIS = 50;

  /** A listener's thread waits so long for the next update, and then leaves that to the reader. */
  private static final int LISTENER_MILLIS = 200;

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
  private @Nullable Runnable successor;
  private int waits;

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

  /** Whether nothing would be read while this thread waits. */
  boolean isOwnTurn() {
    return onReader() || Thread.currentThread().equals(turn.get());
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
        while (connection.isOpen() && served == null && successor == null) {
          read(0);
        }
        // The turn is free before the caller wakes, so that it can read for its next call.
        Thread caller = served;
        Runnable listener = successor;
        served = null;
        successor = null;
        called = true;
        turn.set(null);
        LockSupport.unpark(caller);
        if (listener != null) {
          listener.run();
          if (connection.isOpen() && connection.awaitsOnlyOneStream()) {
            LockSupport.parkNanos(this, PAUSE_NANOS);
          }
        }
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

  /** Starts a listener's thread, and gives it the turn first if nobody else awaits anything. */
  void startListener(Runnable start) {
    if (onReader() && waits == 0 && successor == null && connection.awaitsOnlyOneStream()) {
      successor = start;
    } else {
      start.run();
    }
  }

  /**
   * Reads once for a listener that has nothing to do, which spares the next update a hand-over. The
   * turn is free again while the listener runs, so a slow one holds up nobody. If this returns
   * false, another thread reads.
   */
  boolean readForListener() {
    boolean heard = false;
    if (connection.awaitsOnlyOneStream() && turn.compareAndSet(null, Thread.currentThread())) {
      try {
        // Replies to requests are left to the reader, on which their futures' dependents belong.
        heard = fill(LISTENER_MILLIS) && connection.awaitsOnlyOneStream() && handOn();
      } finally {
        turn.set(null);
      }
    }
    if (!heard || !connection.awaitsOnlyOneStream()) {
      wake();
    }
    return heard;
  }

  /** Takes the turn for a thread that is about to wait for replies, if it is free. */
  boolean takeTurn() {
    called = true;
    return turn.compareAndSet(null, Thread.currentThread());
  }

  void giveTurnBack() {
    turn.set(null);
    if (connection.awaitsAny()) {
      wake();
    }
  }

  /** Sends a blocking call's request, and waits for its end, its deadline or an interrupt. */
  void call(Pending<?> request, Wire.Request frame) {
    boolean leads = takeTurn();
    try {
      connection.submit(request, frame);
      connection.flush();
      leads = leads || takeTurn();
      await(request, isOwnTurn());
    } finally {
      if (leads) {
        giveTurnBack();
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
        waits++;
        try {
          read((int) Math.min(CALLER_SLICE_MILLIS, 1 + left / 1_000_000));
        } finally {
          waits--;
        }
      } else {
        LockSupport.parkNanos(this, Math.min(left, connection.isOpen() ? left : PAUSE_NANOS));
      }
    }
  }

  /** Hands on the frames that have come, or else waits for some; 0 is no limit. */
  private void read(int millis) {
    if (fill(millis)) {
      handOn();
    }
  }

  /**
   * Waits for bytes unless a frame has come already. False if the time is up, or the connection
   * lost.
   */
  private boolean fill(int millis) {
    try {
      if (!frames.hasNext()) {
        if (millis != timeoutMillis) {
          socket.setSoTimeout(millis);
          timeoutMillis = millis;
        }
        frames.fill(socket.getInputStream());
        heardNanos = System.nanoTime();
      }
      return true;
    } catch (SocketTimeoutException e) {
      return false;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      connection.lose(String.valueOf(e.getMessage()));
      return false;
    }
  }

  /** False if the connection is lost. */
  private boolean handOn() {
    try {
      frames.nextScalars(connection);
      for (Wire.Reply reply = frames.next(); reply != null; reply = frames.next()) {
        connection.receive(reply);
        frames.nextScalars(connection);
      }
      // What the replies' dependents have asked for goes out together.
      connection.flush();
      return true;
    } catch (RuntimeException | OutOfMemoryError e) {
      connection.lose(String.valueOf(e.getMessage()));
      return false;
    }
  }
}
