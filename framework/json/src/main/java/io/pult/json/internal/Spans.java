package io.pult.json.internal;

import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.history.HistoryQuery;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** Reads the span of a history as people write it, and as {@link JsonObject#time} does. */
public final class Spans {
  private Spans() {}

  /**
   * Each end is a time ago, "now", or a date and time, which is local without an offset. Throws
   * BAD_PARAMETER.
   */
  public static HistoryQuery parse(String since, Optional<String> until, Clock clock) {
    Instant now = Instant.EPOCH.plus(clock.wallMicros(), ChronoUnit.MICROS);
    Instant start = time("since", since, now);
    Instant end = until.map(text -> time("until", text, now)).orElse(Instant.MAX);
    if (end.isBefore(start)) {
      throw ErrorCode.BAD_PARAMETER.because(
          "until is before since, which is " + Names.quote(since));
    }
    return HistoryQuery.between(start, end);
  }

  private static Instant time(String key, String text, Instant now) {
    Instant time;
    try {
      time =
          text.equals("now")
              ? now
              : Numbers.parseDuration(text)
                  .map(now::minus)
                  .orElseGet(() -> date(text.strip().replaceFirst(" ", "T")));
    } catch (DateTimeParseException e) {
      throw ErrorCode.BAD_PARAMETER.because(
          key
              + " takes a time ago, such as 1h, or a date, such as 2026-01-31T08:00, not "
              + Names.quote(text));
    }
    // Nothing was archived before 1970.
    return time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time;
  }

  private static Instant date(String iso) {
    int clock = iso.indexOf('T');
    if (clock >= 0 && iso.substring(clock).chars().anyMatch(c -> "Z+-".indexOf(c) >= 0)) {
      return OffsetDateTime.parse(iso).toInstant();
    }
    return (clock >= 0 ? LocalDateTime.parse(iso) : LocalDate.parse(iso).atStartOfDay())
        .atZone(ZoneId.systemDefault())
        .toInstant();
  }
}
