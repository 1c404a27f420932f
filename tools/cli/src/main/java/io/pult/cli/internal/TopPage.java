package io.pult.cli.internal;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The body of one page. A row is made only when it is seen, since there may be 100,000.
 *
 * @param title the line above it
 * @param headings of a table whose rows can be chosen; empty for plain text
 * @param empty what to say if there is no row
 */
record TopPage(String title, List<String> headings, int size, IntFunction<Row> rows, String empty) {
  /** How a line stands out. Its words always say the same, for a screen without colours. */
  enum Tone {
    PLAIN,
    HEADING,
    WARNING,
    ERROR,
    BANNER
  }

  /** One row, with the device that Enter opens. */
  record Row(String device, Tone tone, List<?> cells) {}

  static <T> TopPage table(
      String title, List<String> headings, List<T> items, Function<T, Row> row, String empty) {
    return new TopPage(title, headings, items.size(), index -> row.apply(items.get(index)), empty);
  }

  static TopPage text(String title, List<String> lines) {
    return table(
        title,
        List.of(),
        lines.stream().dropWhile(String::isEmpty).toList(),
        line -> new Row("", Tone.PLAIN, List.of(line)),
        "");
  }

  boolean isTable() {
    return !headings.isEmpty();
  }
}
