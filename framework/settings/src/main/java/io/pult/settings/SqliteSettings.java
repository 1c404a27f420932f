package io.pult.settings;

import io.pult.api.Value;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.SettingsStore;
import io.pult.runtime.StateFolder;
import io.pult.settings.internal.NativeLibrary;
import io.pult.settings.internal.Sqlite;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A controller's settings, in {@code settings.db} of its state folder. Safe for any thread.
 *
 * <pre>{@code
 * try (StateFolder state = StateFolder.hold(folder);
 *     SqliteSettings settings = SqliteSettings.open(state, config, Sync.PERIODIC);
 *     Controller controller = Controller.builder(config, plugins).state(state).settings(settings).start()) {
 *   ...
 * }
 * }</pre>
 */
public final class SqliteSettings implements SettingsStore, Closeable {
  static final String FILE = "settings.db";
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(4);
  private static final List<String> SUFFIXES = List.of("", Database.JOURNAL, "-shm", Mark.SUFFIX);

  /**
   * Damaged files that have been moved out of the way.
   *
   * @param readable the values that could still be read; they may be older than the last confirmed
   * @param models the model of each of their devices
   */
  public record SetAside(Path folder, Map<Key, Value> readable, Map<String, String> models) {}

  private final Map<String, String> models;
  private final Map<String, Map<Key, Value>> found = new ConcurrentHashMap<>();
  private final List<String> unused = new ArrayList<>();
  private final Committer committer;

  SqliteSettings(Storage storage, List<Row> rows, ControllerConfig config, Sync sync) {
    models = models(config);
    Map<String, Integer> strays = new TreeMap<>();
    for (Row row : rows) {
      String device = row.key().device();
      if (row.model().equals(models.get(device))) {
        found.computeIfAbsent(device, name -> new LinkedHashMap<>()).put(row.key(), row.value());
      } else {
        strays.merge(
            device
                + (models.containsKey(device)
                    ? " is now of model " + models.get(device) + ", not " + row.model()
                    : " is not in the configuration"),
            1,
            Integer::sum);
      }
    }
    strays.forEach(
        (cause, count) ->
            unused.add(
                cause
                    + ": "
                    + (count == 1 ? "its saved setting is" : "its " + count + " saved settings are")
                    + " kept, and not used"));
    committer = new Committer(storage, sync);
  }

  /**
   * Checks and reads all that is saved, or makes a new file where there is none.
   *
   * @throws DamagedSettingsException if the files are damaged; see {@link #setAside}
   * @throws IOException if they have a newer format, or cannot be read or written
   */
  public static SqliteSettings open(StateFolder state, ControllerConfig config, Sync sync)
      throws IOException {
    NativeLibrary.load(state.path());
    Path file = state.path().resolve(FILE);
    List<Row> rows = List.of();
    if (files(file).isEmpty()) {
      Database.create(file);
    } else {
      rows = Inspection.read(file);
    }
    return new SqliteSettings(Database.open(file), rows, config, sync);
  }

  /**
   * Moves the files of a store that is not open into a new folder, so that the next opens empty.
   */
  public static SetAside setAside(StateFolder state, ControllerConfig config) throws IOException {
    NativeLibrary.load(state.path());
    Path file = state.path().resolve(FILE);
    Map<String, String> models = models(config);
    Map<Key, Value> readable = new HashMap<>();
    for (Row row : Inspection.salvage(file)) {
      if (row.model().equals(models.get(row.key().device()))) {
        readable.put(row.key(), row.value());
      }
    }
    String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString().replace(":", "");
    Path folder = Files.createTempDirectory(state.path(), "damaged-" + time + "-");
    // The database goes first: if this is interrupted, what is left still counts as damage.
    for (Path part : files(file)) {
      Files.move(part, folder.resolve(part.getFileName()), StandardCopyOption.ATOMIC_MOVE);
    }
    return new SetAside(folder, Map.copyOf(readable), models);
  }

  /** What is saved for devices that are gone or have another model, in words for the log. */
  public List<String> unused() {
    return List.copyOf(unused);
  }

  @Override
  public Map<Key, Value> saved(String device) {
    return Objects.requireNonNullElse(found.remove(device), Map.of());
  }

  @Override
  public CompletableFuture<?> save(Key key, Value value) {
    Row row = new Row(model(key.device()), key, value);
    return committer.submit(
        changes -> changes.save(row),
        value.kind() == Value.Kind.TEXT
            ? value.asText().length()
            : (long) Long.BYTES * value.count());
  }

  @Override
  public CompletableFuture<?> forget(String device) {
    String model = model(device);
    return committer.submit(changes -> changes.forget(device, model), 0);
  }

  @Override
  public CompletableFuture<?> caughtUp() {
    return committer.caughtUp();
  }

  @Override
  public void onSyncFailure(Consumer<Throwable> listener) {
    committer.onSyncFailure(listener);
  }

  /** Brings everything to the disk, or throws; it waits 4 s at most. */
  @Override
  public void close() throws IOException {
    committer.close(CLOSE_TIMEOUT);
  }

  private String model(String device) {
    return Objects.requireNonNull(
        models.get(device), () -> device + " is not in the configuration");
  }

  private static List<Path> files(Path file) {
    return SUFFIXES.stream()
        .map(suffix -> Sqlite.beside(file, suffix))
        .filter(part -> !Files.notExists(part, LinkOption.NOFOLLOW_LINKS))
        .toList();
  }

  /** A simulator's panel counts as of its device's model. */
  private static Map<String, String> models(ControllerConfig config) {
    Map<String, String> models = new HashMap<>();
    for (LinkSpec link : config.links()) {
      for (DeviceSpec device : link.devices()) {
        models.put(device.name(), device.model());
        models.putIfAbsent(device.name() + CommonOptions.PANEL_SUFFIX, device.model());
      }
    }
    return Map.copyOf(models);
  }
}
