package io.pult.history.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import io.pult.api.history.GapReason;
import io.pult.api.history.HistoryEntry;
import io.pult.proto.internal.Histories;
import io.pult.proto.internal.Wire;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads one track of one file in the order of time. It asks the file only when its turn has come.
 */
final class Cursor {
  static final Comparator<Cursor> ORDER =
      Comparator.comparingLong((Cursor cursor) -> cursor.time)
          .thenComparingLong(cursor -> cursor.run.id());

  private static final String ROWS = "SELECT time, sequence, data FROM entry WHERE track = ";

  final Run run;
  private final Connection file;
  private final long track;
  private @Nullable ResultSet rows;

  /** That of the entry in hand; before the first, a time that no entry precedes. */
  private long time;

  private @Nullable HistoryEntry entry;

  Cursor(Connection file, long track, Run run, long since) {
    this.file = file;
    this.track = track;
    this.run = run;
    this.time = Math.max(since, run.start());
  }

  /** Null until {@link #advance} has been called. */
  @Nullable HistoryEntry entry() {
    return entry;
  }

  /** Says whether there is another entry. Closing the file closes the statement. */
  boolean advance() throws SQLException {
    if (rows == null) {
      rows =
          file.createStatement()
              .executeQuery(ROWS + track + " AND time >= " + time + " ORDER BY time");
    }
    if (!rows.next()) {
      return false;
    }
    entry = decode(rows);
    time = entry.timeMicros();
    return true;
  }

  Optional<HistoryEntry> lastBefore(long since) throws SQLException {
    try (Statement sql = file.createStatement();
        ResultSet row =
            sql.executeQuery(
                ROWS + track + " AND time < " + since + " ORDER BY time DESC LIMIT 1")) {
      return row.next() ? Optional.of(decode(row)) : Optional.empty();
    }
  }

  private HistoryEntry decode(ResultSet row) throws SQLException {
    try {
      return Histories.decode(
          Wire.HistoryEntry.newBuilder()
              .mergeFrom(Objects.requireNonNullElse(row.getBytes(3), new byte[0]))
              .setTimeMicros(row.getLong(1))
              .setSequence(row.getLong(2))
              .setRun(run.id())
              .build());
    } catch (InvalidProtocolBufferException e) {
      return new HistoryEntry.Gap(
          row.getLong(1),
          run.id(),
          row.getLong(2),
          OptionalLong.of(row.getLong(1)),
          GapReason.LOST,
          1);
    }
  }
}
