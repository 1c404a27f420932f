package io.pult.gateway.pva;

import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import java.time.Instant;

/**
 * What a PV shows at one time.
 *
 * @param problem why it is not valid, where that is known; else empty
 * @param pulse the number of the pulse in which it was taken, or 0
 */
record Sample(Value value, Quality quality, String problem, long timeMicros, long pulse) {
  static Sample of(Reading reading, String problem) {
    return new Sample(
        reading.value(),
        reading.quality(),
        problem,
        reading.timeMicros() == 0 ? now() : reading.timeMicros(),
        reading.cycle());
  }

  static Sample invalid(String problem) {
    return new Sample(Value.NONE, Quality.INVALID, problem, now(), 0);
  }

  static long now() {
    return java.time.temporal.ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
  }

  Sample at(long micros) {
    return new Sample(value, quality, problem, micros, pulse);
  }
}
