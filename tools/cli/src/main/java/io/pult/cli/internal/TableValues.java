package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.DeviceInfo;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.runtime.Plugins;
import io.pult.runtime.TableFile;
import io.pult.runtime.TableFile.Liveness;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The values in a table file, as the on-site displays show them. */
record TableValues(TableFile table, Plugins plugins, Liveness liveness) {
  private static final int MAX_ELEMENTS = 64;

  void appendTo(List<String> lines, DeviceInfo device, int vacc, List<TableFile.Entry> entries) {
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
  }

  /** Nobody keeps the values of a controller that does not run up to date. */
  Quality quality(TableFile.Entry entry) {
    return entry
        .reading()
        .quality()
        .worst(liveness == Liveness.RUNNING ? Quality.GOOD : Quality.STALE);
  }

  /**
   * The model's declaration adds names and units, where the model is at hand and fits the table.
   */
  DataInfo shape(DeviceInfo device, TableFile.Entry entry) {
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
            Collectors.joining(
                " ", "", " ... (" + value.count() + " in all; diag --json shows them)"));
  }
}
