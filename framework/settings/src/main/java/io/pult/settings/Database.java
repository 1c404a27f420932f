package io.pult.settings;

import io.pult.settings.internal.Sqlite;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The SQLite file. A commit appends to the write-ahead journal and does not wait for the disk, so
 * forcing that journal is all that durability needs, and another thread can do it.
 */
final class Database implements Storage {
  static final int FORMAT = 1;

  /** "PULT" in ASCII. */
  static final int APPLICATION_ID = 0x50554C54;

  static final String JOURNAL = "-wal";

  private final Path file;
  private final Connection connection;
  private final Statement sql;
  private final FileChannel journal;
  private final Mark mark;
  private final @Nullable Object identity;
  private volatile long commits;

  private Database(Path file, Connection connection) throws IOException, SQLException {
    this.file = file;
    this.connection = connection;
    sql = connection.createStatement();
    sql.execute("PRAGMA journal_mode = WAL");
    sql.execute("PRAGMA synchronous = NORMAL");
    commits = commits(sql);
    identity = identity(file);
    // SQLite holds no lock on the journal, so a second channel to it takes none away.
    journal = FileChannel.open(Sqlite.beside(file, JOURNAL), StandardOpenOption.WRITE);
    mark = new Mark(file);
  }

  /** Opens a file that has passed its inspection. */
  static Database open(Path file) throws IOException {
    try {
      Connection connection = Sqlite.connect(file, "?mode=rw");
      try {
        return new Database(file, connection);
      } catch (IOException | SQLException e) {
        connection.close();
        throw e;
      }
    } catch (SQLException e) {
      throw failure(file, e);
    }
  }

  /** An empty file is always damage, since this one appears whole or not at all. */
  static void create(Path file) throws IOException {
    try {
      Sqlite.create(
          file,
          APPLICATION_ID,
          FORMAT,
          """
          CREATE TABLE setting (
            device TEXT NOT NULL, model TEXT NOT NULL, property TEXT NOT NULL, vacc INTEGER NOT NULL,
            kind TEXT NOT NULL, data BLOB NOT NULL, crc INTEGER NOT NULL,
            UNIQUE (device, model, property, vacc));
          CREATE TABLE progress (commits INTEGER NOT NULL);
          INSERT INTO progress VALUES (0);
          """);
    } catch (SQLException e) {
      throw failure(file, e);
    }
  }

  @Override
  public void commit(Changes changes) throws IOException {
    try {
      try {
        transact(changes);
      } catch (SQLException first) {
        // After a checkpoint the journal is written from its start, in room that it has already.
        sql.execute("PRAGMA wal_checkpoint(RESTART)");
        transact(changes);
      }
    } catch (SQLException e) {
      throw failure(file, e);
    }
  }

  @Override
  public synchronized void sync() throws IOException {
    long reached = commits;
    if (!Files.exists(file)
        || !Files.exists(Sqlite.beside(file, JOURNAL))
        || !Objects.equals(identity, identity(file))) {
      throw new IOException(
          file
              + " or its journal was removed or replaced while the controller ran; save a snapshot, then restart");
    }
    try {
      journal.force(false);
      mark.write(reached);
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }

  /** Closing folds the journal into the file, which then stands alone and needs no mark. */
  @Override
  public void close() throws IOException {
    try (journal;
        mark) {
      connection.close();
    } catch (SQLException e) {
      throw failure(file, e);
    }
    if (!Files.exists(Sqlite.beside(file, JOURNAL))) {
      Files.deleteIfExists(Sqlite.beside(file, Mark.SUFFIX));
    }
  }

  /** Lets the file grow to this many pages at most, which fails a commit as a full disk does. */
  void limitPages(int pages) throws SQLException {
    Sqlite.ask(sql, "PRAGMA max_page_count = " + pages);
  }

  static long commits(Statement sql) throws SQLException {
    try (ResultSet answer = sql.executeQuery("SELECT commits FROM progress")) {
      return answer.next() ? answer.getLong(1) : 0;
    }
  }

  private void transact(Changes changes) throws SQLException {
    sql.execute("BEGIN IMMEDIATE");
    try (PreparedStatement insert =
        connection.prepareStatement(
            "INSERT OR REPLACE INTO setting VALUES (?, ?, ?, ?, ?, ?, ?)")) {
      for (Map.Entry<String, String> device : changes.forgotten.entrySet()) {
        forget(device.getKey(), device.getValue());
      }
      for (Row row : changes.rows.values()) {
        row.bind(insert);
        insert.executeUpdate();
      }
      long next = commits + 1;
      sql.execute("UPDATE progress SET commits = " + next);
      sql.execute("COMMIT");
      commits = next;
    } catch (SQLException e) {
      try {
        sql.execute("ROLLBACK");
      } catch (SQLException rolledBackAlready) {
        e.addSuppressed(rolledBackAlready);
      }
      throw e;
    }
  }

  private void forget(String device, String model) throws SQLException {
    try (PreparedStatement delete =
        connection.prepareStatement("DELETE FROM setting WHERE device = ? AND model = ?")) {
      delete.setString(1, device);
      delete.setString(2, model);
      delete.executeUpdate();
    }
  }

  private static @Nullable Object identity(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  private static IOException failure(Path file, SQLException cause) {
    return new IOException("cannot write " + file + ": " + Sqlite.words(cause), cause);
  }
}
