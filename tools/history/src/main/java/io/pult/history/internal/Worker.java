package io.pult.history.internal;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/** A background thread that takes turns until it is stopped. It never keeps the process alive. */
public final class Worker {
  private final Thread thread;
  private volatile boolean stopping;

  public Worker(String name, Runnable life) {
    thread = new Thread(life, name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler(
        (dead, fault) ->
            LoggerFactory.getLogger(Worker.class).error("{} has ended by a fault", name, fault));
  }

  public void start() {
    thread.start();
  }

  public boolean isStopping() {
    return stopping;
  }

  public void wake() {
    LockSupport.unpark(thread);
  }

  /** Waits for this long, or until it is woken or stopped. */
  public void rest(Duration time) {
    if (!stopping) {
      LockSupport.parkNanos(this, time.toNanos());
    }
  }

  /** Waits for this long, or until it is stopped. */
  public void pause(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    while (!stopping && end - System.nanoTime() > 0) {
      LockSupport.parkNanos(this, end - System.nanoTime());
    }
  }

  /** Says whether the thread has ended in time. */
  public boolean stop(Duration limit) {
    stopping = true;
    wake();
    try {
      TimeUnit.NANOSECONDS.timedJoin(thread, limit.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return !thread.isAlive();
  }
}
