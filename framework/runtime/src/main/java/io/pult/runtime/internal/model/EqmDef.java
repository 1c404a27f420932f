package io.pult.runtime.internal.model;

import io.pult.api.model.Eqm;
import io.pult.api.model.Task;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A declared EQM, and what starts it. Its fields change only while the model is being defined. */
public final class EqmDef {
  public static final int NO_EVENT = -1;

  final int index;
  Task task;
  final Eqm<Object> body;
  Duration period = Duration.ZERO;
  String line = "";
  int event = NO_EVENT;
  boolean scheduled;
  @Nullable CellDef reads;

  EqmDef(int index, Task task, Eqm<Object> body) {
    this.index = index;
    this.task = task;
    this.body = body;
  }

  /** Its place among the model's counters. */
  public int index() {
    return index;
  }

  public String name() {
    return task.name();
  }

  public Task task() {
    return task;
  }

  /** What it does; the EQM of a write gets its work from its {@link Form}. */
  public Eqm<Object> body() {
    return body;
  }

  /** Zero unless it runs periodically from the device's start on. */
  public Duration period() {
    return period;
  }

  /** Its interrupt line, or empty. */
  public String line() {
    return line;
  }

  public int event() {
    return event;
  }

  /** Whether it can be triggered or started. */
  public boolean isScheduled() {
    return scheduled;
  }

  /** The reading that it takes, if that is all it does. */
  public @Nullable CellDef reads() {
    return reads;
  }
}
