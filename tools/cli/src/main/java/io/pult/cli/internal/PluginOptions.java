package io.pult.cli.internal;

import io.pult.history.internal.ArchiveConfig;
import io.pult.kafka.internal.KafkaConfig;
import io.pult.runtime.Plugins;
import io.pult.runtime.config.Configuration;
import io.pult.runtime.config.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where models come from beside the shipped ones. */
final class PluginOptions {
  /**
   * The configuration's top-level keys beside the runtime's own. A service adds its section here.
   */
  private static final List<Section<?>> SECTIONS =
      List.of(SavedSettings.SECTION, ArchiveConfig.SECTION, KafkaConfig.SECTION);

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      order = 50,
      description = "A folder of jars with further models and link types.")
  @Nullable Path folder;

  /** Loads the plug-ins, and names those that were skipped. */
  Plugins load(CliSession session) throws IOException {
    if (folder != null && !Files.isDirectory(folder)) {
      throw new UsageException("there is no plug-in folder " + folder);
    }
    Plugins plugins = folder == null ? Plugins.load() : Plugins.load(folder);
    plugins.problems().forEach(problem -> session.note("pult: " + problem));
    return plugins;
  }

  static Configuration configuration(Path file, Plugins plugins) {
    return Archiving.check(Configuration.read(file, plugins, SECTIONS), plugins);
  }
}
