package io.pult.json.internal;

import io.pult.api.Reading;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Histories as JSON. */
public final class HistoryJson {
  private HistoryJson() {}

  /** The entries and, if they are not all, the time at which the rest begins. */
  public static JsonObject history(List<JsonObject> entries, Optional<HistoryQuery> next) {
    return new JsonObject()
        .putEach("entries", entries, entry -> entry)
        .putIf(
            next.isPresent(),
            "next",
            next.map(rest -> JsonObject.time(rest.sinceMicros())).orElse(null));
  }

  /** A value as a reading has it, or a gap, which has the key {@code gap} and no value. */
  public static JsonObject entry(HistoryPage page, HistoryEntry entry) {
    JsonObject json =
        new JsonObject().put("device", page.device()).put("property", page.property().name());
    if (entry instanceof HistoryEntry.Sample sample) {
      Reading reading = sample.reading();
      Reading placed =
          new Reading(
              reading.value(),
              reading.quality(),
              entry.timeMicros(),
              reading.vacc(),
              reading.cycle(),
              reading.cycleMicros());
      json =
          ReadingJson.reading(page.device(), page.property(), placed)
              .putIf(
                  reading.timeMicros() != entry.timeMicros(),
                  "readingTime",
                  JsonObject.time(reading.timeMicros()))
              .putIf(!sample.problem().isEmpty(), "problem", sample.problem());
    } else if (entry instanceof HistoryEntry.Gap gap) {
      OptionalLong until = gap.untilMicros();
      json.put("gap", gap.reason())
          .put("time", JsonObject.time(gap.timeMicros()))
          .put("until", until.isPresent() ? JsonObject.time(until.getAsLong()) : null)
          .putIf(gap.count() > 0, "missed", gap.count())
          .put("message", gap.reason().words());
    }
    return entry.sequence() == 0
        ? json
        : json.put("run", HexFormat.of().toHexDigits(entry.run())).put("seq", entry.sequence());
  }
}
