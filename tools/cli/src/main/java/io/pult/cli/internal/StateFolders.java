package io.pult.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where a controller keeps its state when --state does not say. */
final class StateFolders {
  private StateFolders() {}

  /** The same wherever the controller is started from, so that it finds its settings again. */
  static Path of(CliSession session, String controller) {
    return root(session).resolve(controller.replaceAll("[^\\p{L}\\p{N}_-]", "_"));
  }

  /** The folder of this user's only controller. */
  static Path only(CliSession session) throws IOException {
    List<Path> folders = List.of();
    if (Files.isDirectory(root(session))) {
      try (Stream<Path> all = Files.list(root(session))) {
        folders = all.filter(Files::isDirectory).sorted().toList();
      }
    }
    if (folders.size() != 1) {
      throw new UsageException(
          "name the controller's state folder with --state"
              + (folders.isEmpty() ? "" : "; there are " + folders));
    }
    return folders.get(0);
  }

  /** For what can be made again. */
  static Path cache(CliSession session) {
    return base(session, "XDG_CACHE_HOME", ".cache");
  }

  private static Path root(CliSession session) {
    return base(session, "XDG_STATE_HOME", ".local/state");
  }

  private static Path base(CliSession session, String variable, String inHome) {
    return session
        .environment(variable)
        .map(Path::of)
        .orElseGet(
            () ->
                Path.of(
                    session.environment("HOME").orElse(System.getProperty("user.home")), inHome))
        .resolve("pult");
  }
}
