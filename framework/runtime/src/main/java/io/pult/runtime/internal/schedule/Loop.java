package io.pult.runtime.internal.schedule;

import io.pult.api.Clock;
import io.pult.api.link.Priority;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs work one piece at a time: by priority, and in order of arrival within one. Any thread may
 * submit. The loop either has a thread of its own, or a test calls {@link #runOne}.
 */
public final class Loop {
  public static final long NEVER = Long.MAX_VALUE;

  /** How often interrupts or commands may pass over a lower class before it gets one turn. */
  static final int PATIENCE = 8;

  /** The same for urgent work and timing events, which give way only in a flood. */
  static final int PATIENCE_WITH_URGENT = 64;

  private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
  private static final List<Priority> RANKS = List.of(Priority.values());
  private static final int LAST_URGENT_RANK = RANKS.indexOf(Priority.EVENT);

  private final String name;
  private final Clock clock;
  private final List<ArrayDeque<Work>> ready =
      RANKS.stream().map(rank -> new ArrayDeque<Work>()).toList();
  private final int[] passedOver = new int[RANKS.size()];
  private final NavigableSet<Work> timed =
      new TreeSet<>(
          Comparator.<Work>comparingLong(work -> work.due).thenComparingLong(work -> work.order));
  private long submissions;
  private long firstDue = NEVER;
  private long parkedUntil = -1;
  private volatile @Nullable Thread thread;
  private volatile boolean stopped;

  public Loop(String name, Clock clock) {
    this.name = name;
    this.clock = clock;
  }

  /** Makes work ready now. Work that is ready already keeps its place. */
  public void submit(Work work) {
    submitAt(work, 0);
  }

  /** Makes work ready at a time, in place of any time that it had. */
  public void submitAt(Work work, long due) {
    if (place(work, due)) {
      wake();
    }
  }

  /**
   * As {@link #submitAt}, for a caller that holds a lock which the work needs: the thread would
   * wake only to wait for it. If this returns true, call {@link #wake} once the lock is free.
   */
  public synchronized boolean place(Work work, long due) {
    if (work.place == Work.Place.READY) {
      return false;
    }
    remove(work);
    long now = clock.nanos();
    if (due <= now) {
      promote(now);
      work.due = now;
      makeReady(work);
    } else if (due != NEVER) {
      work.due = due;
      work.order = submissions++;
      work.place = Work.Place.TIMED;
      timed.add(work);
      firstDue = Math.min(firstDue, due);
    }
    boolean wake = due < parkedUntil;
    parkedUntil = wake ? -1 : parkedUntil;
    return wake;
  }

  public void wake() {
    LockSupport.unpark(thread);
  }

  public synchronized void cancel(Work work) {
    remove(work);
  }

  /** Whether work of a priority is due. */
  public synchronized boolean isWaiting(Priority priority) {
    promote(clock.nanos());
    return !ready.get(RANKS.indexOf(priority)).isEmpty();
  }

  /** When the work that has waited longest became due, or when the next will be; else NEVER. */
  public synchronized long nextDue() {
    long due = firstDue;
    for (ArrayDeque<Work> queue : ready) {
      Work head = queue.peekFirst();
      due = head == null ? due : Math.min(due, head.due);
    }
    return due;
  }

  /** Runs the next piece of work, if any is due. */
  public boolean runOne() {
    Work work = take();
    if (work == null) {
      return false;
    }
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      LOG.error("{} goes on after a fault", name, e);
    }
    return true;
  }

  /**
   * Gives the loop a thread. It is a daemon, so that a hung driver cannot keep the process alive.
   */
  public void start() {
    Thread started = new Thread(this::serve, name);
    started.setDaemon(true);
    thread = started;
    started.start();
  }

  /** Ends the thread once its present work is done. */
  public void stop() {
    stopped = true;
    LockSupport.unpark(thread);
  }

  /** Interrupts the work that holds the thread. */
  public void interrupt() {
    Thread running = thread;
    if (running != null) {
      running.interrupt();
    }
  }

  private void serve() {
    while (!stopped) {
      Thread.interrupted();
      if (!runOne()) {
        long due;
        synchronized (this) {
          due = nextDue();
          parkedUntil = due;
        }
        if (due == NEVER) {
          LockSupport.park(this);
        } else {
          LockSupport.parkNanos(this, due - clock.nanos());
        }
      }
    }
  }

  private synchronized @Nullable Work take() {
    parkedUntil = -1;
    if (firstDue != NEVER) {
      promote(clock.nanos());
    }
    int chosen = -1;
    int patience = 0;
    for (int rank = 0; rank < passedOver.length; rank++) {
      if (ready.get(rank).isEmpty()) {
        passedOver[rank] = 0;
      } else if (chosen < 0) {
        chosen = rank;
        patience = rank <= LAST_URGENT_RANK ? PATIENCE_WITH_URGENT : PATIENCE;
      } else if (++passedOver[rank] > patience) {
        chosen = rank;
        patience = Integer.MAX_VALUE;
      }
    }
    if (chosen < 0) {
      return null;
    }
    passedOver[chosen] = 0;
    Work work = ready.get(chosen).removeFirst();
    work.place = Work.Place.NOWHERE;
    return work;
  }

  private void promote(long now) {
    while (firstDue <= now) {
      Work work = timed.first();
      remove(work);
      makeReady(work);
    }
  }

  private void makeReady(Work work) {
    work.place = Work.Place.READY;
    work.rank = RANKS.indexOf(work.priority());
    ready.get(work.rank).addLast(work);
  }

  private void remove(Work work) {
    if (work.place == Work.Place.TIMED) {
      timed.remove(work);
      firstDue = timed.isEmpty() ? NEVER : timed.first().due;
    } else if (work.place == Work.Place.READY) {
      ready.get(work.rank).remove(work);
    }
    work.place = Work.Place.NOWHERE;
  }
}
