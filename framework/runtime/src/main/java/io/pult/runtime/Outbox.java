package io.pult.runtime;

import io.pult.api.DataInfo;
import io.pult.api.Update;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The updates that wait for one subscriber. A subscriber that keeps up gets every one; one that
 * does not gets the newest, with the number that it missed. The caller locks.
 */
final class Outbox {
  private static final int MAX_UPDATES = 1024;
  private static final int MAX_BYTES = 256 * 1024;

  private final ArrayDeque<Update> queue = new ArrayDeque<>(2);
  private final int capacity;
  private long missed;
  private boolean paused;

  Outbox(DataInfo data) {
    this.capacity = Math.max(1, Math.min(MAX_UPDATES, MAX_BYTES / (Long.BYTES * data.maxCount())));
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  void add(Update update) {
    queue.addLast(update);
    if (paused || queue.size() > capacity) {
      keepNewest();
    }
  }

  void skip(long count) {
    missed += count;
  }

  void pause(boolean changed) {
    paused = changed;
    if (paused) {
      keepNewest();
    }
  }

  @Nullable Update take() {
    Update update = queue.pollFirst();
    if (update == null || missed == 0) {
      return update;
    }
    Update counted = new Update(update.reading(), missed, update.problem());
    missed = 0;
    return counted;
  }

  private void keepNewest() {
    while (queue.size() > 1) {
      queue.removeFirst();
      missed++;
    }
  }
}
