package io.pult.settings;

import io.pult.api.Names;
import io.pult.settings.internal.Sqlite;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/** Reads and checks the saved settings without changing their files. */
final class Inspection {
  private static final byte[] MAGIC = "SQLite format 3\0".getBytes(StandardCharsets.US_ASCII);
  private static final int HEADER_BYTES = 100;
  private static final int PAGE_SIZE_AT = 16;
  private static final int PAGE_COUNT_AT = 28;
  private static final String ROWS =
      "SELECT device, model, property, vacc, kind, data, crc FROM setting NOT INDEXED";

  private Inspection() {}

  /** Every row of a file that is sound. */
  static List<Row> read(Path file) throws IOException {
    checkHeader(file);
    try (Connection connection = openToRead(file);
        Statement sql = connection.createStatement()) {
      checkFormat(file, sql);
      String integrity = Sqlite.ask(sql, "PRAGMA integrity_check(1)");
      if (!integrity.equals("ok")) {
        throw new DamagedSettingsException(
            file,
            "its structure is broken ("
                + integrity.lines().reduce("", (first, last) -> last)
                + ")");
      }
      List<Row> rows = new ArrayList<>();
      try (ResultSet columns = sql.executeQuery(ROWS + " ORDER BY rowid")) {
        while (columns.next()) {
          String name = columns.getString("device") + " " + columns.getString("property");
          rows.add(
              Row.read(columns)
                  .orElseThrow(
                      () ->
                          new DamagedSettingsException(
                              file,
                              "the value of "
                                  + Names.quote(name)
                                  + " does not match its checksum")));
        }
      }
      long lost = Mark.read(file) - Database.commits(sql);
      if (lost > 0) {
        throw new DamagedSettingsException(
            file,
            "the last "
                + lost
                + " of its commits are missing, so its journal "
                + file.getFileName()
                + Database.JOURNAL
                + " was cut short or removed, or the file was replaced");
      }
      return rows;
    } catch (SQLException e) {
      // SQLITE_ERROR here is a table or a column that is gone.
      if (Sqlite.is(e, SQLiteErrorCode.SQLITE_CORRUPT)
          || Sqlite.is(e, SQLiteErrorCode.SQLITE_NOTADB)
          || Sqlite.is(e, SQLiteErrorCode.SQLITE_ERROR)) {
        throw new DamagedSettingsException(
            file, "its structure is broken (" + Sqlite.words(e) + ")");
      }
      throw new IOException(
          "cannot read the saved settings in " + file + ": " + Sqlite.words(e), e);
    }
  }

  /** The rows of a damaged file that can still be reached and match their checksums. */
  static List<Row> salvage(Path file) throws IOException {
    List<Row> rows = new ArrayList<>();
    if (!Files.exists(file) || Files.size(file) < HEADER_BYTES) {
      return rows;
    }
    try (Connection connection = openToRead(file);
        Statement sql = connection.createStatement()) {
      // With this, SQLite reads a file that is shorter than its header says.
      sql.execute("PRAGMA writable_schema = ON");
      try (ResultSet ids = sql.executeQuery("SELECT rowid FROM setting NOT INDEXED")) {
        while (ids.next()) {
          salvage(connection, ids.getLong(1)).ifPresent(rows::add);
        }
      }
    } catch (SQLException e) {
      LoggerFactory.getLogger(Inspection.class)
          .debug("no more of {} can be read: {}", file, Sqlite.words(e));
    }
    return rows;
  }

  /** One by one, since a large value whose pages are gone would hide all rows after it. */
  private static Optional<Row> salvage(Connection connection, long id) {
    try (Statement sql = connection.createStatement();
        ResultSet columns = sql.executeQuery(ROWS + " WHERE rowid = " + id)) {
      return columns.next() ? Row.read(columns) : Optional.empty();
    } catch (SQLException e) {
      return Optional.empty();
    }
  }

  /** A connection that could write would fold the journal into a damaged file when it closes. */
  private static Connection openToRead(Path file) throws IOException, SQLException {
    return Sqlite.connect(file, hasJournal(file) ? "?mode=ro" : "?mode=ro&immutable=1");
  }

  private static boolean hasJournal(Path file) throws IOException {
    Path journal = Sqlite.beside(file, Database.JOURNAL);
    return Files.exists(journal) && Files.size(journal) > 0;
  }

  /** SQLite would take an empty file for a new database, and delete its journal. */
  private static void checkHeader(Path file) throws IOException {
    if (!Files.exists(file)) {
      throw new DamagedSettingsException(
          file, "the file is missing, though its journal or mark is there");
    }
    byte[] header;
    try (InputStream in = Files.newInputStream(file)) {
      header = in.readNBytes(HEADER_BYTES);
    }
    int compared = Math.min(header.length, MAGIC.length);
    if (header.length == 0) {
      throw new DamagedSettingsException(file, "the file is empty");
    } else if (Arrays.equals(header, new byte[header.length])) {
      throw new DamagedSettingsException(file, "the file begins with zeros");
    } else if (!Arrays.equals(header, 0, compared, MAGIC, 0, compared)) {
      throw new DamagedSettingsException(file, "the file is not a database");
    }
    ByteBuffer fields = ByteBuffer.wrap(header);
    // While there is a journal, pages that the file lacks may be in there.
    if (header.length < HEADER_BYTES
        || (!hasJournal(file)
            && Files.size(file)
                < (long) fields.getChar(PAGE_SIZE_AT) * fields.getInt(PAGE_COUNT_AT))) {
      throw new DamagedSettingsException(
          file, "the file is cut short, at " + Files.size(file) + " bytes");
    }
  }

  private static void checkFormat(Path file, Statement sql) throws IOException, SQLException {
    int version = Integer.parseInt(Sqlite.ask(sql, "PRAGMA user_version"));
    if (Integer.parseInt(Sqlite.ask(sql, "PRAGMA application_id")) != Database.APPLICATION_ID
        || version < 1) {
      throw new DamagedSettingsException(
          file, "the file is a database, but not one of Pult's settings");
    } else if (version > Database.FORMAT) {
      throw new IOException(
          "the saved settings in "
              + file
              + " have format "
              + version
              + ", and this Pult reads up to format "
              + Database.FORMAT
              + "; they are untouched: run the newer Pult, or use another state folder");
    }
  }
}
