package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.runtime.ModelType;
import io.pult.runtime.ModelType.DisplayType;
import io.pult.runtime.Plugins;
import io.pult.runtime.TableFile;
import io.pult.runtime.TableFile.Liveness;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Reads a table file again and again, and moves on to the new one that a restart makes. */
final class TopSource implements Closeable {
  private final Path path;
  private final Plugins plugins;
  private TableFile table;
  private String restart = "";

  TopSource(Path path, Plugins plugins) throws IOException {
    this.path = path;
    this.plugins = plugins;
    table = TableFile.open(path);
  }

  /** A device's name as the table spells it; throws NO_DEVICE. */
  synchronized String name(String device) {
    return table.report(device).device().name();
  }

  /** Takes 0.6 s longer while the controller hangs. */
  synchronized TopSnapshot read() throws IOException {
    String notice = follow();
    Liveness liveness = table.liveness();
    List<DeviceReport> devices =
        table.devices().stream().map(device -> table.report(device.name())).toList();
    return new TopSnapshot(
        table.controller(),
        table.pid(),
        liveness,
        table.lastBeat(),
        Instant.now(),
        notice,
        devices,
        new FromTable(new TableValues(table, plugins, liveness)));
  }

  @Override
  public synchronized void close() throws IOException {
    table.close();
  }

  private String follow() {
    try {
      if (table.isReplaced()) {
        String end = table.liveness() == Liveness.STOPPED ? "was stopped" : "died";
        String before =
            "process " + table.pid() + " " + end + " at " + TopScreen.time(table.lastBeat());
        TableFile fresh = TableFile.open(path);
        table.close();
        table = fresh;
        restart = "Restarted at " + TopScreen.time(table.started()) + "; " + before;
      }
      return restart;
    } catch (IOException e) {
      return "This is the last table that could be read: " + e.getMessage() + Dispatcher.reason(e);
    }
  }

  /** A mapping outlasts its file's closing, so a snapshot stays readable after a restart. */
  private record FromTable(TableValues source) implements TopSnapshot.Details {
    @Override
    public List<String> values(DeviceInfo device, int vacc) {
      List<String> lines = new ArrayList<>();
      source.appendTo(lines, device, vacc, source.table().values(device.name(), vacc));
      return lines;
    }

    @Override
    public List<DisplayType> displays(DeviceInfo device) {
      return source.plugins().model(device.model()).map(ModelType::displays).orElse(List.of());
    }

    @Override
    public List<String> display(DeviceInfo device, int vacc, DisplayType type, int[] params) {
      return type.display().render(source.table().view(device.name(), vacc), params);
    }
  }
}
