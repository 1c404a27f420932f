package io.pult.api;

import java.time.Instant;

/**
 * A value with its stamps.
 *
 * @param timeMicros when it was taken, in microseconds since 1970
 * @param vacc its virtual accelerator, or {@link Selector#NO_VACC} for a master value
 * @param cycle the number of the pulse in which it was taken, counted from 1; else 0
 * @param cycleMicros when that pulse began; else 0
 */
public record Reading(
    Value value, Quality quality, long timeMicros, int vacc, long cycle, long cycleMicros) {
  public Instant time() {
    return Instant.EPOCH.plus(timeMicros, java.time.temporal.ChronoUnit.MICROS);
  }

  public Reading withQuality(Quality changed) {
    return new Reading(value, changed, timeMicros, vacc, cycle, cycleMicros);
  }
}
