package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.DataType;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Owner;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.model.Property;
import io.pult.api.model.Resource;
import io.pult.api.model.TableView;
import io.pult.runtime.internal.table.Area;
import io.pult.runtime.internal.table.Directory;
import io.pult.runtime.internal.table.MappedTable;
import io.pult.runtime.internal.table.StateWord;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A controller's table, read from outside while the controller runs, hangs or is dead. */
public final class TableFile implements Closeable {
  private static final Duration FRESH = Duration.ofSeconds(2);
  private static final Duration WATCH = Duration.ofMillis(600);

  /** How the controller is. Unless it is running, every value is as it was at {@link #lastBeat}. */
  public enum Liveness {
    RUNNING,
    HUNG,
    STOPPED,
    DEAD
  }

  private final MappedTable table;
  private final Path file;
  private final Object identity;
  private final Map<String, Integer> indexes = new LinkedHashMap<>();

  private TableFile(Path file) throws IOException {
    this.file = file;
    // Taken first: a restart in between then costs a second opening, and is not missed.
    identity = identity(file);
    table = MappedTable.open(file);
    List<Directory.Entry> devices = table.directory().devices();
    for (int i = 0; i < devices.size(); i++) {
      indexes.put(Names.upper(devices.get(i).name()), i);
    }
  }

  /** Opens the table of a state folder, or a table file such as {@code table.previous}. */
  public static TableFile open(Path path) throws IOException {
    Path file = Files.isRegularFile(path) ? path : path.resolve(MappedTable.FILE);
    if (!Files.exists(file)) {
      throw new IOException(
          "there is no table in " + path + ": is it a controller's state folder?");
    }
    return new TableFile(file);
  }

  public String controller() {
    return table.directory().controller();
  }

  public long pid() {
    return table.pid();
  }

  public Instant started() {
    return instant(table.startMicros());
  }

  /** When the controller last showed that it runs; it does so four times a second. */
  public Instant lastBeat() {
    return instant(table.beatMicros());
  }

  /** If the last beat looks old, this watches for 0.6 s, since the wall clock may have been set. */
  public Liveness liveness() throws IOException {
    if (table.isStopped()) {
      return Liveness.STOPPED;
    } else if (!table.isWriterAlive()) {
      return Liveness.DEAD;
    }
    long beat = table.beatMicros();
    if (Duration.between(instant(beat), Instant.now()).abs().compareTo(FRESH) < 0) {
      return Liveness.RUNNING;
    }
    Clock.SYSTEM.sleepUntil(Clock.SYSTEM.nanos() + WATCH.toNanos());
    return table.beatMicros() != beat ? Liveness.RUNNING : Liveness.HUNG;
  }

  /** Whether another file has taken this one's name, as at each start of its controller. */
  public boolean isReplaced() throws IOException {
    return !identity(file).equals(identity);
  }

  public List<DeviceInfo> devices() {
    return indexes.values().stream().map(this::summary).toList();
  }

  /** Throws NO_DEVICE, as every method does that takes a device's name. */
  public DeviceReport report(String device) {
    int index = index(device);
    return table.area(index).report(summary(index));
  }

  /** Every value of the master area and of one slave area, also those that clients do not see. */
  public List<Entry> values(String device, int vacc) {
    Area area = table.area(index(device));
    return area.layout().cells().stream()
        .filter(cell -> !cell.name().startsWith("$"))
        .map(cell -> new Entry(cell.name(), cell.type(), area.read(cell, vacc)))
        .toList();
  }

  /** A device's part of the table, for its model's displays. */
  public TableView view(String device, int vacc) {
    int index = index(device);
    return new View(table.directory().devices().get(index), table.area(index), vacc);
  }

  @Override
  public void close() throws IOException {
    table.close();
  }

  /** One value in the table. */
  public record Entry(String name, DataType type, Reading reading) {}

  private int index(String device) {
    Integer index = indexes.get(Names.upper(device));
    if (index == null) {
      throw ErrorCode.NO_DEVICE.because(
          "the table has no device "
              + Names.quote(device)
              + Names.suggestion(device, indexes.keySet()));
    }
    return index;
  }

  private DeviceInfo summary(int index) {
    Directory.Entry entry = table.directory().devices().get(index);
    StateWord word = table.area(index).state();
    return new DeviceInfo(
        entry.name(),
        entry.layout().model(),
        entry.link(),
        entry.address(),
        word.state(),
        word.online(),
        entry.description());
  }

  private static Object identity(Path file) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return attributes.fileKey() != null ? attributes.fileKey() : attributes.creationTime();
  }

  private static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, java.time.temporal.ChronoUnit.MICROS);
  }

  private record View(Directory.Entry entry, Area area, int vacc) implements TableView {
    @Override
    public String name() {
      return entry.name();
    }

    @Override
    public int address() {
      return entry.address().orElse(0);
    }

    @Override
    public DeviceState state() {
      return area.state().state();
    }

    @Override
    public boolean isOnline() {
      return area.state().online();
    }

    @Override
    public <T> T get(Property<T> property, int slot) {
      return property.decode(read(property, slot).value());
    }

    @Override
    public Quality quality(Property<?> property) {
      return read(property, vacc).quality();
    }

    @Override
    public Optional<Owner> owner(Resource resource, int index) {
      return area.holdings().stream()
          .filter(holding -> holding.resource().equals(resource.name()) && holding.index() == index)
          .map(DeviceReport.Holding::owner)
          .findFirst();
    }

    private Reading read(Property<?> property, int slot) {
      return area.read(
          area.layout()
              .cell(property.name())
              .orElseThrow(
                  () ->
                      ErrorCode.NO_PROPERTY.because(
                          "the table of "
                              + name()
                              + " has no "
                              + property
                              + ": another version of the model wrote it")),
          slot);
    }
  }
}
