package io.pult.server.internal;

import io.netty.channel.EventLoop;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Brings work from other threads to a connection's own, with one wake-up for all that gathers. It
 * holds one item for each request in flight and each stream at most.
 */
public final class Mailbox {
  private final EventLoop loop;
  private final Runnable turn;
  private final Queue<Runnable> items = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** Only for the loop. */
  private boolean inTurn;

  /** The turn runs on the loop, and must call {@link #drain}. */
  public Mailbox(EventLoop loop, Runnable turn) {
    this.loop = loop;
    this.turn =
        () -> {
          scheduled.set(false);
          inTurn = true;
          try {
            turn.run();
          } finally {
            inTurn = false;
          }
        };
  }

  public void post(Runnable item) {
    items.add(item);
    wake();
  }

  /** Asks for a turn, after what else the loop has to do. */
  public void wake() {
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      try {
        if (loop.inEventLoop() && inTurn) {
          // Netty runs plain tasks for up to a second before it reads sockets again, and one turn
          // after the other would take all of that. A scheduled task waits for the reading.
          var unused = loop.schedule(turn, 0, TimeUnit.NANOSECONDS);
        } else {
          loop.execute(turn);
        }
      } catch (RejectedExecutionException e) {
        // The server has stopped, and the connection has gone with it.
      }
    }
  }

  public boolean isOwnThread() {
    return loop.inEventLoop();
  }

  public void drain() {
    for (Runnable item = items.poll(); item != null; item = items.poll()) {
      item.run();
    }
  }
}
