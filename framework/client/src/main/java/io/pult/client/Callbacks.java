package io.pult.client;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * The threads on which users' code runs. A task gets a thread of its own unless {@link
 * #MAX_THREADS} are busy. The queue holds one task for each stream and open request at most.
 */
final class Callbacks implements Executor {
  static final int MAX_THREADS = 32;

  // A cached pool reuses the thread that rested last, and its threads end when they are not needed.
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> daemon("pult-client-callback", task));
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private int busy;

  static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  /** Tells of a fault in users' code, which must not stop the library's. */
  static void report(Throwable fault) {
    Thread thread = Thread.currentThread();
    thread.getUncaughtExceptionHandler().uncaughtException(thread, fault);
  }

  @Override
  public void execute(Runnable task) {
    synchronized (this) {
      if (busy == MAX_THREADS) {
        tasks.add(task);
        return;
      }
      busy++;
    }
    threads.execute(() -> work(task));
  }

  private void work(Runnable first) {
    for (Runnable task = first; task != null; task = next()) {
      try {
        task.run();
      } catch (RuntimeException | Error e) {
        report(e);
      }
    }
  }

  private synchronized @Nullable Runnable next() {
    Runnable task = tasks.poll();
    if (task == null) {
      busy--;
    }
    return task;
  }
}
