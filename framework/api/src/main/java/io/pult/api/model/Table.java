package io.pult.api.model;

import io.pult.api.config.Option;
import java.time.Duration;

/** One device's part of the dual-port table, to read and write. Nothing here waits for hardware. */
public interface Table extends TableView {
  <T> T option(Option<T> option);

  /** Stores a value, makes it valid, and tells subscribers if it changed. */
  default <T> void set(Property<T> property, T value) {
    set(property, vacc(), value);
  }

  <T> void set(Property<T> property, int vacc, T value);

  /** Marks a value invalid until it is next set. */
  void invalidate(Property<?> property);

  /**
   * Runs reads and writes as one step that no other writer and no USR sees half done. It must not
   * touch the link.
   */
  void atomically(Runnable steps);

  /**
   * The device's interrupt: tells its subscribers by interrupt, those of consuming properties, and
   * those who watch a query by change.
   */
  void interrupt();

  /** Frees a part, whoever owns it. */
  void release(Resource resource, int index);

  /** Adds a current error, for {@link #vacc}, and enters it in the ring if it is new. */
  void raise(Fault fault, String detail);

  /** Ends a current error. A cold or warm start ends all. */
  void clear(Fault fault);

  /** Enters something that is over already in the ring. */
  void note(Fault fault, String detail);

  /** Chooses between the states {@code busy} and {@code ready}. A cold start sets ready. */
  void busy(boolean busy);

  /** Sets the model's own 24 status bits. */
  void status(int bits);

  /** Asks for one run of a task. It waits while the link is down or the device offline. */
  default void trigger(Task task) {
    trigger(task, Duration.ZERO);
  }

  /** Asks for one run after a delay. An earlier pending run stands instead. */
  void trigger(Task task, Duration delay);

  /**
   * Runs a task once a period, first after one period, until it is stopped. A running one starts
   * anew.
   */
  default void start(Task task, Duration period) {
    start(task, period, Long.MAX_VALUE);
  }

  /** The same, for a number of runs. */
  void start(Task task, Duration period, long count);

  /** Ends a task's period and drops its pending run. */
  void stop(Task task);

  /** Whether a task has a period or a pending run. */
  boolean isStarted(Task task);
}
