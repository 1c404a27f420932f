package io.pult.settings.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite. Its driver unpacks a megabyte under a new name at each start, and removes it only
 * at an orderly exit. Here it goes to a folder that is removed as soon as the library is loaded.
 */
public final class NativeLibrary {
  private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";
  private static boolean loaded;

  private NativeLibrary() {}

  public static synchronized void load(Path state) throws IOException {
    if (loaded) {
      return;
    }
    try {
      // What a kill in this very moment leaves here, the next start removes.
      loadThrough(Files.createDirectories(state.resolve("native")));
    } catch (IOException notInState) {
      // The state folder may be mounted noexec.
      try {
        loadThrough(Files.createTempDirectory("pult-sqlite"));
      } catch (IOException e) {
        e.addSuppressed(notInState);
        throw new IOException(
            "cannot load SQLite: the state folder or java.io.tmpdir must have 2 MB free and allow programs to run ("
                + e.getMessage()
                + ")",
            e);
      }
    }
    loaded = true;
  }

  private static void loadThrough(Path folder) throws IOException {
    String before = System.setProperty(FOLDER_PROPERTY, folder.toString());
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception | LinkageError e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      if (before == null) {
        System.clearProperty(FOLDER_PROPERTY);
      } else {
        System.setProperty(FOLDER_PROPERTY, before);
      }
      remove(folder);
    }
  }

  private static void remove(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
      Files.delete(folder);
    } catch (IOException e) {
      // Windows and NFS keep a loaded library; a later start removes it.
      LoggerFactory.getLogger(NativeLibrary.class).debug("{} stays: {}", folder, e.toString());
    }
  }
}
