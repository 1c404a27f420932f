package io.pult.history.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import io.pult.api.PropertyInfo;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryEntry.Gap;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.proto.internal.Descriptions;
import io.pult.proto.internal.Wire;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Makes one page from the tracks of a series in any number of files: in order, each entry once,
 * with all gaps.
 */
final class Merge {
  /**
   * A page ends here, counted as the buffer counts, so that it fits a frame whatever its values
   * are.
   */
  private static final long PAGE_BYTES = 4_000_000;

  private final HistoryQuery query;
  private final PriorityQueue<Cursor> queue = new PriorityQueue<>(Cursor.ORDER);
  private final Map<Long, Run> runs = new HashMap<>();
  private final List<HistoryEntry> entries = new ArrayList<>();
  private @Nullable HistoryEntry previous;
  private long horizon;

  Merge(HistoryQuery query) {
    this.query = query;
  }

  /** Adds a file, which must stay open until the page is made. */
  void add(Connection file, Series series) throws SQLException {
    try (PreparedStatement select =
            file.prepareStatement(
                "SELECT id, run, start, until, sequence, stopped, form FROM track WHERE device = ? AND property = ? AND vacc = ? AND params = ? ORDER BY until DESC");
        Statement sql = file.createStatement()) {
      horizon = Math.max(horizon, Schema.number(sql, "SELECT horizon FROM retention"));
      select.setString(1, series.device());
      select.setString(2, series.property());
      select.setInt(3, series.selector().vacc());
      select.setString(4, Schema.params(series.selector().params()));
      try (ResultSet row = select.executeQuery()) {
        while (row.next()) {
          Run run =
              new Run(
                  row.getLong(2),
                  row.getLong(3),
                  row.getLong(4),
                  row.getLong(5),
                  row.getBoolean(6),
                  form(row.getBytes(7)));
          runs.merge(run.id(), run, Run::merge);
          add(new Cursor(file, row.getLong(1), run, query.sinceMicros()));
        }
      }
    }
  }

  boolean isEmpty() {
    return runs.isEmpty();
  }

  /**
   * The entries of one page share a form, so a page also ends where a model's declaration has
   * changed.
   */
  HistoryPage page(String device, PropertyInfo newest, long now) throws SQLException {
    Gaps gaps = new Gaps(runs, horizon, now);
    HistoryEntry last = previous;
    HistoryEntry next = next(last);
    begin(gaps.between(last, next, query.sinceMicros()), next);
    PropertyInfo form =
        formOf(entries.isEmpty() || entries.get(0) instanceof Gap ? next : last, newest);
    long bytes = 0;
    for (int count = 1; next != null && next.timeMicros() <= query.untilMicros(); count++) {
      entries.add(next);
      bytes += Track.cost(next);
      last = next;
      next = next(last);
      if (next != null
          && next.timeMicros() <= query.untilMicros()
          && next.timeMicros() > last.timeMicros()
          && (count >= query.limit()
              || bytes >= PAGE_BYTES
              || (next.run() != last.run() && !formOf(next, newest).equals(form)))) {
        return new HistoryPage(
            device, form, entries, Optional.of(query.from(last.timeMicros() + 1)));
      }
      gaps.between(last, next, query.sinceMicros()).stream()
          .filter(gap -> gap.timeMicros() <= query.untilMicros())
          .forEach(entries::add);
    }
    return new HistoryPage(device, form, entries, Optional.empty());
  }

  static Optional<PropertyInfo> form(byte @Nullable [] stored) {
    try {
      return stored == null
          ? Optional.empty()
          : Optional.of(Descriptions.decode(Wire.Property.parseFrom(stored)));
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      // The values can be shown without it.
      return Optional.empty();
    }
  }

  private void add(Cursor cursor) throws SQLException {
    if (cursor.run.until() >= query.sinceMicros()) {
      queue.add(cursor);
    }
    if (cursor.run.start() < query.sinceMicros()
        && (previous == null || cursor.run.until() >= previous.timeMicros())) {
      HistoryEntry found = cursor.lastBefore(query.sinceMicros()).orElse(null);
      if (found != null
          && (previous == null
              || found.timeMicros() > previous.timeMicros()
              || (found.timeMicros() == previous.timeMicros() && found.run() > previous.run()))) {
        previous = found;
      }
    }
  }

  /** Adds what holds at the start of the span, and the gaps from there to its first entry. */
  private void begin(List<Gap> gaps, @Nullable HistoryEntry first) {
    long since = query.sinceMicros();
    if (!query.continued() && previous != null) {
      boolean holds =
          previous instanceof Gap gap
              ? gap.untilMicros().orElse(since) > since
              : gaps.stream().allMatch(gap -> gap.timeMicros() > since)
                  && (first == null || first.timeMicros() > since);
      if (holds) {
        entries.add(previous);
      }
    }
    for (Gap gap : gaps) {
      if (gap.timeMicros() <= query.untilMicros()
          && (query.continued() || gap.untilMicros().orElse(since) >= since)) {
        entries.add(gap);
      }
    }
  }

  /**
   * The next entry that is not a copy of the last, as two archivers hold after a partition has
   * moved.
   */
  private @Nullable HistoryEntry next(@Nullable HistoryEntry last) throws SQLException {
    for (Cursor cursor = queue.poll(); cursor != null; cursor = queue.poll()) {
      HistoryEntry entry = cursor.entry();
      if (cursor.advance()) {
        queue.add(cursor);
      }
      if (entry != null
          && (last == null || entry.run() != last.run() || entry.sequence() != last.sequence())) {
        return entry;
      }
    }
    return null;
  }

  private PropertyInfo formOf(@Nullable HistoryEntry entry, PropertyInfo fallback) {
    return Optional.ofNullable(entry)
        .map(each -> runs.get(each.run()))
        .flatMap(Run::form)
        .orElse(fallback);
  }
}
