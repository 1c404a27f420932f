package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.Names;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.history.HistoryEntry;
import io.pult.json.internal.JsonObject;
import java.util.List;
import java.util.OptionalLong;

/**
 * A history as lines, each of which stands alone so that any length can be printed page by page.
 */
final class HistoryText {
  private static final String LAYOUT = "%-23s  %-4s  %-7s  %s";
  static final String HEADING = LAYOUT.formatted("TIME", "VACC", "QUALITY", "VALUE");
  static final String CSV_HEADING =
      Csv.row("time", "vacc", "index", "value", "unit", "quality", "until", "missed", "note");

  private HistoryText() {}

  static String line(DataInfo data, HistoryEntry entry) {
    String time = ValueText.time(entry.timeMicros());
    if (entry instanceof HistoryEntry.Sample sample) {
      Reading reading = sample.reading();
      return LAYOUT.formatted(
          time,
          vacc(reading),
          Names.of(reading.quality()),
          ValueText.value(data, reading.value())
              + (sample.problem().isEmpty() ? "" : "  (" + sample.problem() + ")"));
    }
    HistoryEntry.Gap gap = (HistoryEntry.Gap) entry;
    OptionalLong until = gap.untilMicros();
    return LAYOUT.formatted(
        time,
        "",
        "GAP",
        (until.isPresent() ? "until " + ValueText.time(until.getAsLong()) : "until now")
            + ": "
            + gap.reason().words()
            + (gap.count() > 0 ? " (" + gap.count() + " missing)" : ""));
  }

  /** One row for each element. A gap has no value, so a chart breaks its line there. */
  static List<String> csv(DataInfo data, HistoryEntry entry) {
    String time = JsonObject.time(entry.timeMicros());
    if (entry instanceof HistoryEntry.Sample sample) {
      Reading reading = sample.reading();
      List<List<String>> elements = Csv.elements(data, reading.value());
      return (elements.isEmpty() ? List.of(List.of("", "")) : elements)
          .stream()
              .map(
                  element ->
                      Csv.row(
                          time,
                          vacc(reading),
                          element.get(0),
                          element.get(1),
                          ValueText.unit(data),
                          Names.of(reading.quality()),
                          "",
                          "",
                          sample.problem()))
              .toList();
    }
    HistoryEntry.Gap gap = (HistoryEntry.Gap) entry;
    OptionalLong until = gap.untilMicros();
    return List.of(
        Csv.row(
            time,
            "",
            "",
            "",
            "",
            "gap",
            until.isPresent() ? JsonObject.time(until.getAsLong()) : "",
            gap.count() > 0 ? Long.toString(gap.count()) : "",
            Names.of(gap.reason())));
  }

  private static String vacc(Reading reading) {
    return reading.vacc() == Selector.NO_VACC ? "" : Integer.toString(reading.vacc());
  }
}
