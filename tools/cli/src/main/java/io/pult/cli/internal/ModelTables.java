package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.Range;
import io.pult.api.Restore;
import io.pult.api.config.Option;
import io.pult.api.model.Standard;
import io.pult.runtime.ModelType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A model's properties and options as Markdown tables, made from its declarations. */
final class ModelTables {
  private static final Set<String> MANDATORY =
      Set.of(
          "POWER",
          "STATUS",
          "INIT",
          "RESET",
          "VERSION",
          "INFOSTAT",
          "ACTIV",
          "COPYSET",
          "EQMERROR");

  private ModelTables() {}

  static List<String> of(ModelType model) {
    List<String> lines =
        new ArrayList<>(head("Property", "Class", "Data", "Values", "Description"));
    // Forms of one name that differ only in their class share a row.
    Map<List<String>, List<String>> classes = new LinkedHashMap<>();
    for (PropertyInfo form : model.properties()) {
      if (!MANDATORY.contains(form.name())) {
        classes
            .computeIfAbsent(
                List.of(form.name(), data(form), values(form), form.description()),
                row -> new ArrayList<>())
            .add(form.propertyClass().name());
      }
    }
    classes.forEach(
        (row, forms) ->
            lines.add(
                row(
                    "`" + row.get(0) + "`",
                    String.join(", ", forms),
                    row.get(1),
                    row.get(2),
                    row.get(3))));
    model.properties().stream()
        .filter(form -> form.name().equals(Standard.STATUS.name()))
        .map(
            form ->
                DescribeCommand.numbered(form.data().bits())
                    .replaceFirst("^.*?hardware_warning(, )?", ""))
        .filter(bits -> !bits.isEmpty())
        .forEach(
            bits ->
                lines.add(
                    row(
                        "`STATUS`",
                        "R",
                        "BitSet32",
                        "bits " + bits,
                        "The model's own status bits")));
    if (!model.options().isEmpty()) {
      lines.add("");
      lines.addAll(head("Option", "Takes", "Default", "Description"));
      model
          .options()
          .forEach(
              option ->
                  lines.add(
                      row(
                          "`" + option.key() + "`",
                          option.allowed(),
                          option
                              .fallback()
                              .map(value -> "`" + Option.format(value) + "`")
                              .orElse(option.isRequired() ? "required" : ""),
                          option.description())));
    }
    return lines;
  }

  private static String data(PropertyInfo form) {
    return join(
        ", ",
        DescribeCommand.shape(form.data()),
        form.data().characters() ? "as text" : "",
        ValueText.unit(form.data()),
        form.slave() ? "slave" : "",
        form.consuming() ? "consuming" : "",
        form.restore() == Restore.NEVER ? "" : "restored to " + Names.of(form.restore()));
  }

  private static String values(PropertyInfo form) {
    DataInfo data = form.data();
    return join(
        "; ",
        data.names().isEmpty()
            ? data.range().filter(range -> !data.characters()).map(Range::toString).orElse("")
            : DescribeCommand.numbered(data.names()),
        data.bits().isEmpty() ? "" : "bits " + DescribeCommand.numbered(data.bits()),
        fields("", data.elements()),
        data.warning().map(range -> "warning outside " + range).orElse(""),
        data.alarm().map(range -> "alarm outside " + range).orElse(""),
        fields("parameter ", form.parameters()));
  }

  private static String fields(String kind, List<Field> fields) {
    return fields.stream()
        .map(field -> kind + DescribeCommand.field(field))
        .collect(Collectors.joining("; "));
  }

  private static String join(String between, String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(between));
  }

  private static List<String> head(String... titles) {
    return List.of(row(titles), "|" + "---|".repeat(titles.length));
  }

  private static String row(String... cells) {
    return Stream.of(cells)
        .map(cell -> Names.printable(cell).replace("|", "\\|").replace("<", "&lt;"))
        .collect(Collectors.joining(" | ", "| ", " |"));
  }
}
