package io.pult.cli.internal;

import io.pult.api.DataType;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.config.Option;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.ModelType;
import io.pult.runtime.Plugins;
import io.pult.runtime.StateFolder;
import io.pult.runtime.config.Configuration;
import io.pult.runtime.config.Section;
import io.pult.settings.DamagedSettingsException;
import io.pult.settings.SqliteSettings;
import io.pult.settings.Sync;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** Opens the saved settings of a controller that is about to start. */
final class SavedSettings {
  private static final Option<Sync> SYNC = Option.choice("sync", Sync.class).orElse(Sync.PERIODIC);

  static final Section<Sync> SECTION =
      new Section<>(
          "settings",
          (node, controller) -> node.options(List.of(SYNC)).get(SYNC),
          sync -> List.of(SYNC.key() + ": " + Names.of(sync)));

  private static final String FLAG = "--set-aside-damaged";

  @CommandLine.Option(
      names = FLAG,
      order = 60,
      description = "If the saved settings are damaged, move them aside and start without them.")
  boolean setAside;

  SqliteSettings open(StateFolder state, Configuration configuration, Plugins plugins)
      throws IOException {
    Logger log = LoggerFactory.getLogger(SavedSettings.class);
    ControllerConfig config = configuration.controller();
    Sync sync = configuration.section(SECTION).orElse(Sync.PERIODIC);
    SqliteSettings settings;
    try {
      settings = SqliteSettings.open(state, config, sync);
    } catch (DamagedSettingsException damage) {
      if (!setAside) {
        throw new IOException(
            damage.getMessage()
                + ". Nothing was changed. Either replace the files settings.db* with a backup, or add "
                + FLAG
                + " to keep them in a folder of their own and start without saved settings",
            damage);
      }
      SqliteSettings.SetAside aside = SqliteSettings.setAside(state, config);
      log.error(
          "{}. They are now in {}, and the controller starts without saved settings",
          damage.getMessage(),
          aside.folder());
      Snapshot readable = readable(aside, config, plugins);
      if (!readable.values().isEmpty()) {
        Path file = aside.folder().resolve("readable.yaml");
        SnapshotWriter.write(
            file,
            readable,
            List.of("What could be read from damaged settings. Values may be missing or old."));
        log.warn(
            "{} of them could still be read, and may be old; review them with: pult snapshot diff {}",
            readable.values().size(),
            file);
      }
      settings = SqliteSettings.open(state, config, sync);
    }
    settings.unused().forEach(words -> log.warn("{}", words));
    return settings;
  }

  private static Snapshot readable(
      SqliteSettings.SetAside aside, ControllerConfig config, Plugins plugins) {
    SortedMap<Setting, Value> values = new TreeMap<>();
    aside
        .readable()
        .forEach(
            (key, value) -> {
              ModelType model =
                  plugins
                      .model(Objects.requireNonNull(aside.models().get(key.device())))
                      .orElseThrow();
              for (PropertyInfo form : Setting.forms(model.properties())) {
                if (form.name().equals(key.property())
                    && form.slave() == (key.vacc() != Selector.NO_VACC)
                    && (value.kind() == Value.Kind.TEXT) == (form.data().type() == DataType.TEXT)
                    && (form.data().array() || value.count() == 1)) {
                  values.put(new Setting(key.device(), model.name(), form, key.vacc()), value);
                }
              }
            });
    return new Snapshot(Optional.of(config.name()), values);
  }
}
