package io.pult.history.internal;

import io.pult.api.Clock;
import io.pult.api.Selector;
import io.pult.api.history.GapReason;
import io.pult.proto.internal.Topics;
import io.pult.proto.internal.Wire;
import io.pult.settings.internal.NativeLibrary;
import io.pult.settings.internal.Sqlite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/**
 * The sink that writes a folder's history.db. It opens the file at its first write, and after each
 * failure.
 */
public final class ArchiveFile implements Sink {
  private static final Logger LOG = LoggerFactory.getLogger(ArchiveFile.class);
  private static final String TRACK =
      """
      INSERT INTO track VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
        form = coalesce(excluded.form, form), until = max(until, excluded.until),
        sequence = max(sequence, excluded.sequence), stopped = max(stopped, excluded.stopped)
      RETURNING id
      """;

  /** It stops growing where the disk has less than this, which the saved settings may need. */
  static final long RESERVE_BYTES = 64 << 20;

  /** SQLite's highest limit. */
  private static final long ALL_PAGES = 0xFFFF_FFFEL;

  private final Path folder;
  private final Path file;
  private final Pruner pruner;
  private @Nullable Connection connection;
  private @Nullable Object identity;
  private final LongSupplier freeBytes;

  /** Whoever makes it must hold the folder, so that the file has one writer. */
  public ArchiveFile(Path folder, Retention retention, Clock clock) {
    this(folder, retention, clock, folder.toFile()::getUsableSpace);
  }

  ArchiveFile(Path folder, Retention retention, Clock clock, LongSupplier freeBytes) {
    this.freeBytes = freeBytes;
    this.folder = folder;
    this.file = folder.resolve(Schema.FILE);
    this.pruner = new Pruner(retention, clock);
  }

  @Override
  public void write(List<Topics.Chunk> chunks) throws SinkFailure {
    try {
      Connection open = connect();
      try (Statement sql = open.createStatement()) {
        // A limit below the file's size is taken for that size.
        sql.execute("PRAGMA max_page_count = " + (isDiskFull() ? 1 : ALL_PAGES));
        // First, since on a full disk the pages that it frees are the only room there is.
        pruner.prune(open, sql);
        sql.execute("BEGIN IMMEDIATE");
        insert(open, chunks);
        sql.execute("COMMIT");
      }
    } catch (SQLException e) {
      // Closing rolls back, and folds the journal into the file.
      close();
      throw new SinkFailure(
          Sqlite.is(e, SQLiteErrorCode.SQLITE_FULL) || isDiskFull()
              ? GapReason.DISK_FULL
              : GapReason.WRITE_FAILED,
          "cannot write " + file + ": " + Schema.words(e),
          e);
    } catch (IOException e) {
      throw new SinkFailure(
          isDiskFull() ? GapReason.DISK_FULL : GapReason.WRITE_FAILED,
          "cannot write " + file + ": " + e.getMessage(),
          e);
    }
  }

  @Override
  public void close() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      LOG.warn("{} did not close well: {}", file, Sqlite.words(e));
    }
    connection = null;
  }

  private Connection connect() throws IOException, SQLException {
    if (connection != null && (!Files.exists(file) || !Objects.equals(identity, identity()))) {
      LOG.warn("{} was removed or replaced; the archive goes on under that name", file);
      close();
    }
    if (connection == null) {
      NativeLibrary.load(folder);
      if (!Files.exists(file)) {
        // A journal without its file would be taken for the new file's.
        Files.deleteIfExists(Sqlite.beside(file, "-wal"));
        Files.deleteIfExists(Sqlite.beside(file, "-shm"));
        Schema.create(file);
      }
      identity = identity();
      connection = Schema.open(file, "?mode=rw");
      try (Statement sql = connection.createStatement()) {
        sql.execute("PRAGMA synchronous = FULL");
        sql.execute("PRAGMA journal_size_limit = 8000000");
        sql.execute("PRAGMA cache_size = -16000");
      }
    }
    return connection;
  }

  private static void insert(Connection open, List<Topics.Chunk> chunks) throws SQLException {
    try (PreparedStatement track = open.prepareStatement(TRACK);
        PreparedStatement entry =
            open.prepareStatement("INSERT OR IGNORE INTO entry VALUES (?, ?, ?, ?)")) {
      for (Topics.Chunk chunk : chunks) {
        long id = track(track, chunk);
        for (Wire.HistoryEntry each : chunk.getEntriesList()) {
          entry.setLong(1, id);
          entry.setLong(2, each.getTimeMicros());
          entry.setLong(3, each.getSequence());
          entry.setBytes(
              4, each.toBuilder().clearTimeMicros().clearSequence().build().toByteArray());
          entry.addBatch();
        }
      }
      entry.executeBatch();
    }
  }

  private static long track(PreparedStatement upsert, Topics.Chunk chunk) throws SQLException {
    upsert.setString(1, chunk.getDevice());
    upsert.setString(2, chunk.getProperty());
    upsert.setInt(3, chunk.hasVacc() ? chunk.getVacc() : Selector.NO_VACC);
    upsert.setString(4, Schema.params(chunk.getParamsList()));
    upsert.setLong(5, chunk.getRun());
    upsert.setString(6, chunk.getController());
    upsert.setBytes(7, chunk.hasForm() ? chunk.getForm().toByteArray() : null);
    upsert.setLong(8, chunk.getStartMicros());
    upsert.setLong(9, chunk.getUntilMicros());
    upsert.setLong(10, chunk.getSequence());
    upsert.setBoolean(11, chunk.getStopped());
    try (ResultSet id = upsert.executeQuery()) {
      id.next();
      return id.getLong(1);
    }
  }

  private @Nullable Object identity() throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  private boolean isDiskFull() {
    return Files.isDirectory(folder) && freeBytes.getAsLong() < RESERVE_BYTES;
  }
}
