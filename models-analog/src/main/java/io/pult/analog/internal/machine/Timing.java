package io.pult.analog.internal.machine;

import java.util.concurrent.TimeUnit;

/**
 * How long a unit takes, in nanoseconds.
 *
 * @param reaction from an edge of STROBE until it pulls RDY low
 * @param move how long it is busy with each half of a MOVE
 * @param run how long it is busy with a RUN
 */
public record Timing(long reaction, long move, long run) {
  public static final Timing NORMAL = new Timing(500, 2_000, 40_000);

  /** Longer than any time-out can be set. */
  public static final long FOREVER = TimeUnit.DAYS.toNanos(365);
}
