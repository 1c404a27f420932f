package io.pult.settings.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** Makes and opens SQLite files, and puts their failures into words. */
public final class Sqlite {
  private Sqlite() {}

  /** Makes a file that carries its kind and version. It appears whole or not at all. */
  public static void create(Path file, int applicationId, int format, String schema)
      throws IOException, SQLException {
    Path fresh = beside(file, ".new");
    Files.deleteIfExists(fresh);
    try (Connection connection = connect(fresh, "");
        Statement sql = connection.createStatement()) {
      sql.executeUpdate(
          """
          PRAGMA journal_mode = OFF;
          BEGIN;
          %s
          PRAGMA application_id = %s;
          PRAGMA user_version = %s;
          COMMIT;
          PRAGMA journal_mode = WAL;
          """
              .formatted(schema, applicationId, format));
    }
    try (FileChannel channel = FileChannel.open(fresh, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
    // SQLite syncs the folder when it first writes the journal, and so this name too.
    Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
  }

  public static Path beside(Path file, String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }

  public static Connection connect(Path file, String query) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);
    config.setBusyTimeout(1000);
    // As a URI, so that a ? or # in a folder's name is no option.
    return config.createConnection("jdbc:sqlite:" + file.toUri().toASCIIString() + query);
  }

  public static String ask(Statement sql, String question) throws SQLException {
    try (ResultSet answer = sql.executeQuery(question)) {
      return answer.next() ? String.valueOf(answer.getString(1)) : "";
    }
  }

  public static boolean is(SQLException failure, SQLiteErrorCode code) {
    return (failure.getErrorCode() & 0xFF) == code.code;
  }

  public static String words(SQLException failure) {
    if (is(failure, SQLiteErrorCode.SQLITE_FULL)) {
      return "the disk is full";
    } else if (is(failure, SQLiteErrorCode.SQLITE_BUSY)) {
      return "another program has locked it";
    }
    String words =
        String.valueOf(failure.getMessage()).replaceFirst("^\\[\\w+\\] .*? \\((.*)\\)$", "$1");
    return is(failure, SQLiteErrorCode.SQLITE_IOERR)
        ? words + " (is the disk full, or failing?)"
        : words;
  }
}
