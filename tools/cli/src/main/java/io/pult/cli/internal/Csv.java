package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.Reading;
import io.pult.api.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Comma-separated values after RFC 4180, in which no text can become a spreadsheet's formula. */
final class Csv {
  private static final String FORMULA_STARTS = "=+-@";

  private Csv() {}

  /**
   * One row for each element. Each has the quality, so that no part of a stale table looks valid.
   */
  static List<String> table(DataInfo data, Reading reading) {
    List<String> lines = new ArrayList<>(List.of(row("index", "value", "unit", "quality")));
    for (List<String> element : elements(data, reading.value())) {
      lines.add(
          row(element.get(0), element.get(1), ValueText.unit(data), Names.of(reading.quality())));
    }
    return lines;
  }

  /** The index and the text of each element. */
  static List<List<String>> elements(DataInfo data, Value value) {
    if (value.kind() == Value.Kind.TEXT || data.characters()) {
      return List.of(List.of("0", value.asText()));
    }
    return IntStream.range(0, value.count())
        .mapToObj(
            i ->
                List.of(
                    i < data.elements().size()
                        ? data.elements().get(i).name()
                        : Integer.toString(i),
                    Double.isFinite(value.doubleAt(i)) ? ValueText.element(data, value, i) : ""))
        .toList();
  }

  static String row(String... cells) {
    return Stream.of(cells).map(Csv::cell).collect(Collectors.joining(","));
  }

  private static String cell(String raw) {
    String text = Names.printable(raw);
    String content = text.stripLeading();
    if (!content.isEmpty()
        && FORMULA_STARTS.indexOf(content.charAt(0)) >= 0
        && Numbers.parseReal(text).isEmpty()) {
      text = "'" + text;
    }
    // Some locales split at semicolons, which would begin a new cell.
    return text.chars().anyMatch(c -> c == ',' || c == ';' || c == '"')
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
