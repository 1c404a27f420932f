package io.pult.history.internal;

import io.pult.settings.internal.Sqlite;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import org.sqlite.SQLiteErrorCode;

/** The format of history.db, version 1. */
final class Schema {
  static final String FILE = "history.db";
  static final int FORMAT = 1;

  /** "PULH" in ASCII. */
  private static final int APPLICATION_ID = 0x50554C48;

  /**
   * A track is one series in one run. An entry's data is a HistoryEntry of the wire schema without
   * its time and sequence. Before the horizon, retention has removed entries.
   */
  private static final String TABLES =
      """
      CREATE TABLE track (
        id INTEGER PRIMARY KEY, device TEXT NOT NULL, property TEXT NOT NULL, vacc INTEGER NOT NULL,
        params TEXT NOT NULL, run INTEGER NOT NULL, controller TEXT NOT NULL, form BLOB,
        start INTEGER NOT NULL, until INTEGER NOT NULL, sequence INTEGER NOT NULL, stopped INTEGER NOT NULL,
        UNIQUE (device, property, vacc, params, run));
      CREATE TABLE entry (
        track INTEGER NOT NULL, time INTEGER NOT NULL, sequence INTEGER NOT NULL, data BLOB NOT NULL,
        PRIMARY KEY (track, time)) WITHOUT ROWID;
      CREATE TABLE retention (horizon INTEGER NOT NULL);
      INSERT INTO retention VALUES (0);
      """;

  private Schema() {}

  static void create(Path file) throws IOException, SQLException {
    Sqlite.create(file, APPLICATION_ID, FORMAT, TABLES);
  }

  /** Opens a file, and refuses one of another kind or a later version without changing it. */
  static Connection open(Path file, String query) throws SQLException {
    Connection connection = Sqlite.connect(file, query);
    try (Statement sql = connection.createStatement()) {
      long version = number(sql, "PRAGMA user_version");
      if (number(sql, "PRAGMA application_id") != APPLICATION_ID) {
        throw new SQLException("it is no archive of Pult; move it away");
      } else if (version != FORMAT) {
        throw new SQLException(
            "it has format " + version + ", and this Pult knows format " + FORMAT);
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  /** The answer to a question for one number; 0 for NULL. */
  static long number(Statement sql, String question) throws SQLException {
    try (ResultSet answer = sql.executeQuery(question)) {
      return answer.next() ? answer.getLong(1) : 0;
    }
  }

  static String params(List<Long> params) {
    return params.stream().map(String::valueOf).collect(Collectors.joining(","));
  }

  static String words(SQLException failure) {
    boolean damaged =
        Sqlite.is(failure, SQLiteErrorCode.SQLITE_CORRUPT)
            || Sqlite.is(failure, SQLiteErrorCode.SQLITE_NOTADB);
    return Sqlite.words(failure)
        + (damaged ? "; move the files " + FILE + "* away, and a new archive begins" : "");
  }
}
