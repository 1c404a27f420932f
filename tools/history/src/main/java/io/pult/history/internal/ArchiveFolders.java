package io.pult.history.internal;

import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.settings.internal.NativeLibrary;
import io.pult.settings.internal.Sqlite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads archives as one, while they are written or after. Each folder counts with its history.db
 * and those of its direct subfolders, where archivers keep theirs. Safe for any thread.
 */
public final class ArchiveFolders {
  static final int MAX_FILES = 256;

  private interface Question<T> {
    T ask(List<Connection> files) throws SQLException;
  }

  private final List<Path> files;
  private final Clock clock;

  private ArchiveFolders(List<Path> files, Clock clock) {
    this.files = files;
    this.clock = clock;
  }

  /** Throws if a folder holds no archive, since a history without it could not be whole. */
  public static ArchiveFolders of(List<Path> folders, Clock clock) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path folder : folders) {
      if (!Files.isDirectory(folder)) {
        throw new NoSuchFileException(folder.toString());
      }
      try (Stream<Path> inside = Files.list(folder)) {
        List<Path> found =
            Stream.concat(Stream.of(folder), inside.sorted())
                .map(each -> each.resolve(Schema.FILE))
                .filter(Files::isRegularFile)
                .toList();
        if (found.isEmpty()) {
          throw new IOException(
              "there is no " + Schema.FILE + " in " + folder + " or its subfolders");
        }
        files.addAll(found);
      }
    }
    // Each numbers the same values in a run of its own, so no copy could be told from an original.
    if (files.stream().map(ArchiveFolders::isOfAController).distinct().count() > 1) {
      throw new IOException(
          "a controller's own archive and those of archivers would show each value twice; read them one after the other");
    }
    if (files.size() > MAX_FILES) {
      throw new IOException(files.size() + " archive files are over the limit of " + MAX_FILES);
    }
    // Not through an archive's folder, which the reader may have no right to write.
    Path scratch = Files.createTempDirectory("pult-history");
    try {
      NativeLibrary.load(scratch);
    } finally {
      scratch.toFile().delete();
    }
    return new ArchiveFolders(files, clock);
  }

  /** The archive of one folder, which this process writes. */
  static ArchiveFolders own(Path folder, Clock clock) throws IOException {
    NativeLibrary.load(folder);
    return new ArchiveFolders(
        Stream.of(folder.resolve(Schema.FILE)).filter(Files::exists).toList(), clock);
  }

  /**
   * The newest declaration of a property; throws NO_DEVICE or NO_PROPERTY with the nearest
   * spelling.
   */
  public PropertyInfo form(String device, String property) throws IOException {
    return ask(open -> Catalogue.form(open, Names.upper(device), Names.upper(property)));
  }

  /** Throws NO_PROPERTY if nothing of the series is archived. */
  public HistoryPage read(Series series, HistoryQuery query) throws IOException {
    return ask(
        open -> {
          Merge merge = new Merge(query);
          for (Connection file : open) {
            merge.add(file, series);
          }
          if (merge.isEmpty()) {
            throw ErrorCode.NO_PROPERTY.because("the archive holds nothing of " + series);
          }
          return merge.page(
              series.device(),
              Catalogue.form(open, series.device(), series.property()),
              clock.wallMicros());
        });
  }

  private <T> T ask(Question<T> question) throws IOException {
    List<Connection> open = new ArrayList<>();
    Object subject = files;
    try {
      try {
        for (Path file : files) {
          subject = file;
          Connection connection =
              Schema.open(file, isSealed(file) ? "?mode=ro&immutable=1" : "?mode=ro");
          open.add(connection);
          // One transaction, so that a track and its entries are of the same moment.
          connection.setAutoCommit(false);
        }
        subject = files.size() == 1 ? files.get(0) : files;
        return question.ask(open);
      } finally {
        for (Connection connection : open) {
          connection.close();
        }
      }
    } catch (SQLException e) {
      throw new IOException("cannot read " + subject + ": " + Schema.words(e), e);
    }
  }

  private static boolean isOfAController(Path file) {
    return Files.exists(file.resolveSibling("settings.db"));
  }

  /**
   * SQLite reads a file in WAL mode only through a journal, which it cannot make in a read-only
   * folder.
   */
  private static boolean isSealed(Path file) {
    return !Files.exists(Sqlite.beside(file, "-wal"))
        && !Files.isWritable(file.resolveSibling("."));
  }
}
