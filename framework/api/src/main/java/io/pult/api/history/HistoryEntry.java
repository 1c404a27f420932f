package io.pult.api.history;

import io.pult.api.Reading;
import java.util.OptionalLong;

/** One line of a history: a value, or a time of which nothing is known. */
public sealed interface HistoryEntry {
  /** Its place in the history, in microseconds since 1970. */
  long timeMicros();

  /** Names the recording, which lasts from a controller's start to its end. */
  long run();

  /**
   * Counts the entries of one series and run from 1. It is 0 for a gap that nobody could write,
   * which the reader has found from the numbers and times around it.
   */
  long sequence();

  /**
   * A value.
   *
   * @param timeMicros the reading's own time for a change, else when the archive looked at it
   * @param problem why the property could not be read; else empty
   */
  record Sample(long timeMicros, long run, long sequence, Reading reading, String problem)
      implements HistoryEntry {}

  /**
   * A time in which values are or may be missing.
   *
   * @param untilMicros its end; empty if it lasts
   * @param count how many are missing; 0 if that is not known
   */
  record Gap(
      long timeMicros,
      long run,
      long sequence,
      OptionalLong untilMicros,
      GapReason reason,
      long count)
      implements HistoryEntry {}
}
