package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.DeviceDescription;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.Range;
import io.pult.api.Restore;
import io.pult.client.PultClient;
import io.pult.json.internal.DescriptionJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Show a device's properties, or all about one of them.")
final class DescribeCommand extends ClientCommand {
  @Parameters(index = "0", paramLabel = "DEVICE", description = "A name from 'list', in any case.")
  String device = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPERTY",
      description = "The property to show in full.")
  @Nullable String property;

  @Override
  Optional<String> device() {
    return Optional.of(device);
  }

  @Override
  void run(CliSession session, PultClient client) {
    DeviceDescription whole = client.describe(device);
    DeviceDescription shown =
        property == null ? whole : new DeviceDescription(whole.device(), whole.forms(property));
    session.show(
        () -> DescriptionJson.description(shown),
        () -> property == null ? overview(shown) : details(shown));
  }

  private static List<String> overview(DeviceDescription description) {
    Columns table =
        new Columns("PROPERTY", "CLASS", "SCOPE", "DATA", "UNIT", "PARAMETERS", "DESCRIPTION");
    for (PropertyInfo form : description.properties()) {
      table.add(
          form.name(),
          form.propertyClass(),
          form.slave() ? "slave" : "master",
          shape(form.data()),
          ValueText.unit(form.data()),
          form.parameters().stream().map(Field::name).collect(Collectors.joining(",")),
          form.description());
    }
    List<String> lines = new ArrayList<>(List.of(ListCommand.heading(description.device()), ""));
    lines.addAll(table.lines());
    return lines;
  }

  private static List<String> details(DeviceDescription description) {
    List<String> lines = new ArrayList<>();
    for (PropertyInfo form : description.properties()) {
      if (!lines.isEmpty()) {
        lines.add("");
      }
      lines.add(
          description.device().name()
              + " "
              + form.name()
              + (form.description().isEmpty() ? "" : ": " + form.description()));
      facts(form).lines().forEach(line -> lines.add("  " + line));
    }
    return lines;
  }

  private static Columns facts(PropertyInfo form) {
    DataInfo data = form.data();
    String command =
        switch (Action.of(form.propertyClass())) {
          case READ -> form.consuming() ? "get, watch; a read takes the value away" : "get, watch";
          case WRITE -> "set";
          case CALL -> "call";
        };
    Columns facts =
        new Columns()
            .add("class", form.propertyClass() + " (" + command + ")")
            .add(
                "scope",
                form.slave() ? "slave: one value for each virtual accelerator (--vacc)" : "master");
    form.parameters().forEach(field -> facts.add("parameter", field(field)));
    facts.addIfSet("data", shape(data) + (data.characters() ? ", as text" : ""));
    data.elements().forEach(field -> facts.add("element", field(field)));
    return facts
        .addIfSet("unit", ValueText.unit(data))
        .addIfSet("range", data.range().map(Range::toString).orElse(""))
        .addIfSet("warning outside", data.warning().map(Range::toString).orElse(""))
        .addIfSet("alarm outside", data.alarm().map(Range::toString).orElse(""))
        .addIfSet("values", numbered(data.names()))
        .addIfSet("bits", numbered(data.bits()))
        .addIfSet("restored to", form.restore() == Restore.NEVER ? "" : Names.of(form.restore()));
  }

  static String shape(DataInfo data) {
    if (data.type() == DataType.NONE) {
      return "";
    } else if (!data.array() && data.type() != DataType.TEXT) {
      return data.type().label();
    }
    return data.type().label()
        + "["
        + (data.minCount() == data.maxCount() ? "" : data.minCount() + "..")
        + data.maxCount()
        + "]";
  }

  static String field(Field field) {
    return field.name()
        + ": "
        + field.allowed()
        + (field.repeat() > 1 ? ", " + field.repeat() + " times" : "")
        + (field.optional() ? ", may be left out" : "");
  }

  static String numbered(List<String> names) {
    return IntStream.range(0, names.size())
        .filter(i -> !names.get(i).isEmpty())
        .mapToObj(i -> i + " " + names.get(i))
        .collect(Collectors.joining(", "));
  }
}
