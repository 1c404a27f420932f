package io.pult.api.history;

import io.pult.api.PropertyInfo;
import java.util.List;
import java.util.Optional;

/**
 * Part of a history, oldest first. The first page begins with what held at the start of the span,
 * which may be older than that: a value, or a gap.
 *
 * @param property the read form as it was declared when these entries were archived
 * @param next the query for the rest, if there is more
 */
public record HistoryPage(
    String device, PropertyInfo property, List<HistoryEntry> entries, Optional<HistoryQuery> next) {
  public HistoryPage {
    entries = List.copyOf(entries);
  }
}
