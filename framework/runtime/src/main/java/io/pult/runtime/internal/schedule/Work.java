package io.pult.runtime.internal.schedule;

import io.pult.api.link.Priority;

/**
 * Something that a {@link Loop} runs. It is in the loop at most once, so pending work is bounded.
 */
public abstract class Work {
  enum Place {
    NOWHERE,
    TIMED,
    READY
  }

  // Guarded by the loop.
  Place place = Place.NOWHERE;
  long due;
  long order;
  int rank;

  /** Asked each time the work becomes ready, with the loop locked. */
  protected abstract Priority priority();

  protected abstract void run();

  public static Work of(Priority priority, Runnable action) {
    return new Work() {
      @Override
      protected Priority priority() {
        return priority;
      }

      @Override
      protected void run() {
        action.run();
      }
    };
  }
}
