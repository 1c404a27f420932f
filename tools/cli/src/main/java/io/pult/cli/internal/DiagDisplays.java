package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.json.internal.DescriptionJson;
import io.pult.json.internal.JsonObject;
import io.pult.json.internal.ReadingJson;
import io.pult.json.internal.ReportJson;
import io.pult.runtime.ModelType.DisplayType;
import io.pult.runtime.Plugins;
import io.pult.runtime.TableFile;
import io.pult.runtime.TableFile.Liveness;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Renders the on-site displays. Each begins by saying whether the controller lives. */
final class DiagDisplays {
  private static final int MAX_ELEMENTS = 64;

  private final CliSession session;
  private final TableFile table;
  private final Plugins plugins;
  private final Liveness liveness;

  DiagDisplays(CliSession session, TableFile table, Plugins plugins) throws IOException {
    this.session = session;
    this.table = table;
    this.plugins = plugins;
    this.liveness = table.liveness();
  }

  void overview() {
    List<DeviceInfo> devices = table.devices();
    List<String> lines = new ArrayList<>(List.of(headline(), ""));
    lines.addAll(ListCommand.table(devices));
    Columns displays =
        new Columns()
            .add("dpr VACC DEVICE", "A device's values")
            .add("errors VACC DEVICE", "Its current errors and its error ring");
    devices.stream()
        .map(DeviceInfo::model)
        .distinct()
        .flatMap(name -> plugins.model(name).stream())
        .forEach(
            model ->
                model
                    .displays()
                    .forEach(
                        type ->
                            displays.add(
                                synopsis(type), model.name() + ": " + type.description())));
    displays.appendTo(lines, "Displays");
    session.show(() -> json().putEach("devices", devices, DescriptionJson::device), () -> lines);
  }

  void values(DeviceInfo device, int vacc) {
    List<TableFile.Entry> entries = table.values(device.name(), vacc);
    List<String> lines = heading(device);
    Columns values = new Columns("NAME", "SCOPE", "QUALITY", "TIME", "VALUE");
    for (TableFile.Entry entry : entries) {
      Reading reading = entry.reading();
      values.add(
          entry.name(),
          reading.vacc() == Selector.NO_VACC ? "master" : "slave",
          Names.of(quality(entry)),
          ValueText.time(reading.timeMicros()),
          text(shape(device, entry), reading.value()));
    }
    values.appendTo(lines, String.format("Values for accelerator %X", vacc));
    StatusCommand.appendOwners(lines, table.report(device.name()).holdings());
    session.show(
        () ->
            json(device, vacc)
                .putEach(
                    "values",
                    entries,
                    entry ->
                        new JsonObject()
                            .put("name", entry.name())
                            .put(
                                "value",
                                ReadingJson.value(shape(device, entry), entry.reading().value()))
                            .put("quality", quality(entry))
                            .put("time", JsonObject.time(entry.reading().timeMicros()))),
        () -> lines);
  }

  void errors(DeviceInfo device, int vacc) {
    DeviceReport report = table.report(device.name());
    List<ErrorEntry> current =
        report.errors().stream()
            .filter(error -> error.vacc() == Selector.NO_VACC || error.vacc() == vacc)
            .toList();
    List<String> lines = heading(device);
    StatusCommand.appendErrors(lines, current, report.ring());
    session.show(
        () ->
            json(device, vacc)
                .putEach("errors", current, ReportJson::error)
                .putEach("ring", report.ring(), ReportJson::error),
        () -> lines);
  }

  void ofModel(DeviceInfo device, int vacc, DisplayType type, int[] params) {
    List<String> rendered = type.display().render(table.view(device.name(), vacc), params);
    List<String> lines = heading(device);
    lines.add("");
    lines.addAll(rendered);
    session.show(() -> json(device, vacc).put("lines", rendered), () -> lines);
  }

  static String synopsis(DisplayType type) {
    return type.name()
        + " DEVICE"
        + type.parameters().stream()
            .map(field -> " " + Names.upper(field.name()))
            .collect(Collectors.joining());
  }

  /** Nobody keeps the values of a controller that does not run up to date. */
  private Quality quality(TableFile.Entry entry) {
    return entry
        .reading()
        .quality()
        .worst(liveness == Liveness.RUNNING ? Quality.GOOD : Quality.STALE);
  }

  /**
   * The model's declaration adds names and units, where the model is at hand and fits the table.
   */
  private DataInfo shape(DeviceInfo device, TableFile.Entry entry) {
    int count = entry.reading().value().count();
    return plugins.model(device.model()).stream()
        .flatMap(model -> model.properties().stream())
        .filter(form -> form.name().equals(entry.name()) && form.parameters().isEmpty())
        .map(PropertyInfo::data)
        .filter(data -> data.type() == entry.type() && count <= data.maxCount())
        .findFirst()
        .orElseGet(() -> DataInfo.of(entry.type(), count != 1, count, count));
  }

  private static String text(DataInfo data, Value value) {
    if (value.count() <= MAX_ELEMENTS) {
      return ValueText.value(data, value);
    }
    return IntStream.range(0, MAX_ELEMENTS)
        .mapToObj(i -> data.format(value, i))
        .collect(
            Collectors.joining(" ", "", " ... (" + value.count() + " in all; --json shows them)"));
  }

  private List<String> heading(DeviceInfo device) {
    return new ArrayList<>(List.of(headline(), ListCommand.heading(device)));
  }

  private String headline() {
    String since = "; all below is as it was at " + ValueText.time(lastBeatMicros());
    return "Controller "
        + table.controller()
        + " (process "
        + table.pid()
        + ") "
        + switch (liveness) {
          case RUNNING -> "is running";
          case HUNG -> "hangs" + since;
          case STOPPED -> "has been stopped" + since;
          case DEAD -> "is dead" + since;
        };
  }

  private JsonObject json() {
    return new JsonObject()
        .put("controller", table.controller())
        .put("pid", table.pid())
        .put("liveness", liveness)
        .put("lastBeat", JsonObject.time(lastBeatMicros()));
  }

  private JsonObject json(DeviceInfo device, int vacc) {
    return json()
        .put("device", device.name())
        .put("state", device.state())
        .put("online", device.online())
        .put("vacc", vacc);
  }

  private long lastBeatMicros() {
    return ChronoUnit.MICROS.between(Instant.EPOCH, table.lastBeat());
  }
}
