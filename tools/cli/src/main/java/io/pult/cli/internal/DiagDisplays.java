package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.Names;
import io.pult.api.Selector;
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

/** Renders the on-site displays. Each begins by saying whether the controller lives. */
final class DiagDisplays {
  private final CliSession session;
  private final TableFile table;
  private final Plugins plugins;
  private final Liveness liveness;
  private final TableValues values;

  DiagDisplays(CliSession session, TableFile table, Plugins plugins) throws IOException {
    this.session = session;
    this.table = table;
    this.plugins = plugins;
    this.liveness = table.liveness();
    this.values = new TableValues(table, plugins, liveness);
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
    values.appendTo(lines, device, vacc, entries);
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
                                ReadingJson.value(
                                    values.shape(device, entry), entry.reading().value()))
                            .put("quality", values.quality(entry))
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
