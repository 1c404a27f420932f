package io.pult.history.internal;

import io.pult.api.Clock;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/** Removes the oldest entries of a file, in steps so short that new values need not wait long. */
final class Pruner {
  private static final long AGE_PERIOD_NANOS = Duration.ofMinutes(10).toNanos();
  private static final long TURN_NANOS = Duration.ofMillis(500).toNanos();
  private static final int ROWS_PER_STEP = 10_000;

  /** A file over its size loses this part of the time that it spans. */
  private static final int PARTS = 20;

  private final Retention retention;
  private final Clock clock;

  /** The tracks that still have entries before the horizon. */
  private final Queue<Long> due = new ArrayDeque<>();

  private long horizon;
  private long nextAgeNanos;

  Pruner(Retention retention, Clock clock) {
    this.retention = retention;
    this.clock = clock;
  }

  void prune(Connection connection, Statement sql) throws SQLException {
    long end = clock.nanos() + TURN_NANOS;
    while (clock.nanos() < end && (!due.isEmpty() || plan(sql))) {
      sql.execute("BEGIN IMMEDIATE");
      step(connection);
      sql.execute("COMMIT");
    }
  }

  private boolean plan(Statement sql) throws SQLException {
    long now = clock.wallMicros();
    long pages =
        Schema.number(sql, "PRAGMA page_count") - Schema.number(sql, "PRAGMA freelist_count");
    if (pages * Schema.number(sql, "PRAGMA page_size") > retention.bytes()) {
      long oldest =
          Schema.number(
              sql,
              "SELECT min(coalesce((SELECT min(time) FROM entry WHERE track = id), until)) FROM track");
      long newest = Math.min(now, Schema.number(sql, "SELECT max(until) FROM track"));
      horizon = oldest + 1 + Math.max(0, newest - oldest) / PARTS;
    } else if (clock.nanos() >= nextAgeNanos) {
      nextAgeNanos = clock.nanos() + AGE_PERIOD_NANOS;
      horizon = now - TimeUnit.MICROSECONDS.convert(retention.age());
    } else {
      return false;
    }
    try (ResultSet tracks = sql.executeQuery("SELECT id FROM track WHERE start < " + horizon)) {
      while (tracks.next()) {
        due.add(tracks.getLong(1));
      }
    }
    if (!due.isEmpty()) {
      sql.execute("UPDATE retention SET horizon = max(horizon, " + horizon + ")");
    }
    return !due.isEmpty();
  }

  private void step(Connection connection) throws SQLException {
    try (PreparedStatement entries =
            connection.prepareStatement(
                "DELETE FROM entry WHERE track = ?1 AND time IN (SELECT time FROM entry WHERE track = ?1 AND time < ?2 ORDER BY time LIMIT "
                    + ROWS_PER_STEP
                    + ")");
        PreparedStatement track =
            connection.prepareStatement(
                "DELETE FROM track WHERE id = ?1 AND until < ?2 AND NOT EXISTS (SELECT 1 FROM entry WHERE track = ?1)")) {
      for (int rows = 0; rows < ROWS_PER_STEP && !due.isEmpty(); ) {
        int removed = remove(entries);
        rows += removed + 1;
        if (removed < ROWS_PER_STEP) {
          remove(track);
          due.remove();
        }
      }
    }
  }

  private int remove(PreparedStatement delete) throws SQLException {
    delete.setLong(1, due.element());
    delete.setLong(2, horizon);
    return delete.executeUpdate();
  }
}
