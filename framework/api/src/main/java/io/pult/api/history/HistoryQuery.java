package io.pult.api.history;

import io.pult.api.ErrorCode;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/**
 * Asks for one page of a history. Times are microseconds since 1970, and both ends are included.
 *
 * @param limit the most stored entries of the page; gaps found between them come on top
 * @param continued whether it follows another page, and so needs no value from before its start
 */
public record HistoryQuery(long sinceMicros, long untilMicros, int limit, boolean continued) {
  public static final int MAX_LIMIT = 10_000;

  /** Throws BAD_PARAMETER for a span that runs backward, or a limit that is out of range. */
  public HistoryQuery {
    if (sinceMicros < 0) {
      throw ErrorCode.BAD_PARAMETER.because("a history cannot begin before 1970");
    } else if (untilMicros < sinceMicros) {
      throw ErrorCode.BAD_PARAMETER.because("a history cannot end before it begins");
    } else if (limit < 1 || limit > MAX_LIMIT) {
      throw ErrorCode.BAD_PARAMETER.because(
          "a page holds 1 to " + MAX_LIMIT + " entries, not " + limit);
    }
  }

  /** The first page of a span. */
  public static HistoryQuery between(Instant since, Instant until) {
    return new HistoryQuery(micros(since), micros(until), MAX_LIMIT, false);
  }

  public HistoryQuery withLimit(int changed) {
    return new HistoryQuery(sinceMicros, untilMicros, changed, continued);
  }

  /** The same query, for the page that begins at a later time. */
  public HistoryQuery from(long micros) {
    return new HistoryQuery(micros, untilMicros, limit, true);
  }

  private static long micros(Instant time) {
    return TimeUnit.MICROSECONDS.convert(Duration.between(Instant.EPOCH, time));
  }
}
