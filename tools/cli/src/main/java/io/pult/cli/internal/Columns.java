package io.pult.cli.internal;

import io.pult.api.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for people. A column that is empty in every row is left out. */
final class Columns {
  private static final int GAP = 2;

  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();

  Columns(String... headings) {
    this.headings = List.of(headings);
  }

  Columns add(Object... cells) {
    rows.add(Stream.of(cells).map(cell -> Names.printable(cell.toString())).toList());
    return this;
  }

  Columns addIfSet(String label, String value) {
    return value.isEmpty() ? this : add(label, value);
  }

  List<String> lines() {
    List<List<String>> all = new ArrayList<>(rows);
    if (!headings.isEmpty()) {
      all.add(0, headings);
    }
    int[] widths =
        IntStream.range(0, all.isEmpty() ? 0 : all.get(0).size()).map(this::width).toArray();
    List<String> lines = new ArrayList<>();
    for (List<String> row : all) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        if (widths[column] > 0) {
          line.append(row.get(column))
              .append(" ".repeat(widths[column] + GAP - row.get(column).length()));
        }
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  /** Adds the table as a section with a title. */
  void appendTo(List<String> lines, String title) {
    lines.add("");
    lines.add(title + (rows.isEmpty() ? ": none" : ":"));
    if (!rows.isEmpty()) {
      lines().forEach(line -> lines.add("  " + line));
    }
  }

  private int width(int column) {
    int widest = rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(1);
    return widest == 0 || headings.isEmpty()
        ? widest
        : Math.max(widest, headings.get(column).length());
  }
}
