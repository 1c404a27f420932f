package io.pult.bench.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The figures and the targets as Markdown. What was not measured is left out. */
final class Report {
  static final List<Integer> SIZES = List.of(1_000, 10_000);

  private record Column(String title, Work work, boolean pinned, int figure) {
    Figures.Key key(String row) {
      return new Figures.Key(row, work, pinned);
    }
  }

  private static final String PULT = Contender.PULT.title;
  private static final Column IN_FLIGHT = new Column("64 in flight", Work.IN_FLIGHT, false, 0);
  private static final Column BATCH = new Column("Batches of 64", Work.BATCH, false, 0);
  private static final Column LARGE_BATCH =
      new Column("Batches of 1,024", Work.LARGE_BATCH, false, 0);
  private static final Column UPDATES =
      new Column("Delivered, thousands a second", Work.UPDATES, false, 0);
  private static final Column START = new Column("Start-up, s", Work.START, false, 0);
  private static final Column HEAP = new Column("Heap in use, MiB", Work.START, false, 1);
  private static final Column RESIDENT = new Column("Resident, MiB", Work.START, false, 2);
  private static final Column ANY_DEVICE =
      new Column("Read on one core, median µs", Work.READ_ANY_DEVICE, true, 0);

  private final Figures figures;
  private final StringBuilder text = new StringBuilder();
  private final List<String> targets = new ArrayList<>();

  Report(Figures figures) {
    this.figures = figures;
  }

  static String row(int devices) {
    return String.format(Locale.ROOT, "%,d devices", devices);
  }

  String text() {
    List<String> all = Stream.of(Contender.values()).map(contender -> contender.title).toList();
    for (boolean pinned : List.of(true, false)) {
      table(
          "Latency in µs, " + place(pinned),
          all,
          percentiles("Read", Work.READ, pinned, "Write", Work.WRITE));
    }
    print(
        "Pult alone, in µs",
        List.of("On one core, median", "99%", "Unpinned, median", "99%"),
        Stream.of(
                alone("Saved write", Work.SAVED_WRITE),
                alone("Interrupt to subscriber", Work.INTERRUPT),
                alone("The same after a rest of 1 ms", Work.RARE_INTERRUPT))
            .flatMap(Optional::stream)
            .toList());
    table("Reads, thousands a second", all, List.of(IN_FLIGHT, BATCH, LARGE_BATCH));
    table(
        "Updates to 20 clients",
        all,
        List.of(UPDATES, new Column("Share of those published, %", Work.UPDATES, false, 1)));
    List<Column> late =
        List.of(
            new Column("EQM, median", Work.LATENESS, false, 0),
            new Column("EQM, 99%", Work.LATENESS, false, 1),
            new Column("Bare thread, median", Work.LATENESS, false, 2),
            new Column("Bare thread, 99%", Work.LATENESS, false, 3));
    table("Lateness of a 1 ms period under load, in µs", all, late);
    table(
        "Size",
        SIZES.stream().map(Report::row).toList(),
        List.of(
            START, HEAP, RESIDENT, ANY_DEVICE, new Column("99%", Work.READ_ANY_DEVICE, true, 1)));

    for (boolean pinned : List.of(true, false)) {
      List<Column> latency = percentiles("Read", Work.READ, pinned, "Write", Work.WRITE);
      for (Column column : latency.subList(0, 3)) {
        atMost(
            column.title() + ", " + place(pinned) + ", against Channel Access",
            of(PULT, column) / channelAccess(column, Math::min),
            column.work() == Work.READ ? 0.75 : 1);
      }
      atMost(
          "Interrupt to subscriber, " + place(pinned) + ", against Pult's read",
          of(PULT, new Column("", Work.INTERRUPT, pinned, 0)) / of(PULT, latency.get(0)),
          1.5);
    }
    atLeast(
        "64 reads in flight, against Channel Access",
        of(PULT, IN_FLIGHT) / channelAccess(IN_FLIGHT, Math::max),
        1.5);
    for (Column column : List.of(BATCH, LARGE_BATCH)) {
      atLeast(
          column.title() + ", against Channel Access in flight or in such batches",
          of(PULT, column)
              / Math.max(channelAccess(IN_FLIGHT, Math::max), channelAccess(column, Math::max)),
          5);
    }
    atLeast(
        "Updates delivered, against Channel Access",
        of(PULT, UPDATES) / channelAccess(UPDATES, Math::max),
        3);
    atMost(
        "Lateness of an EQM, 99%, against a bare thread",
        of(PULT, late.get(1)) / of(PULT, late.get(3)), 1.5);
    atMost("Read, 10,000 devices against 1,000", growth(ANY_DEVICE), 1.2);
    atMost("Start-up, 10,000 devices against 1,000", growth(START), 10);
    atMost("Heap, 10,000 devices against 1,000", growth(HEAP), 10);
    atMost("Resident memory, 10,000 devices against 1,000", growth(RESIDENT), 10);
    print("Targets", List.of("Ratio", "Target", "Verdict"), targets);
    return text.toString();
  }

  private static String place(boolean pinned) {
    return pinned ? "on one core" : "unpinned";
  }

  private static List<Column> percentiles(
      String title, Work work, boolean pinned, String nextTitle, Work next) {
    return List.of(
        new Column(title + ", median", work, pinned, 0),
        new Column(title + ", 99%", work, pinned, 1),
        new Column(nextTitle + ", median", next, pinned, 0),
        new Column(nextTitle + ", 99%", next, pinned, 1));
  }

  private Optional<String> alone(String title, Work work) {
    return line(
        title,
        PULT,
        Stream.of(true, false)
            .flatMap(pinned -> Stream.of(0, 1).map(figure -> new Column("", work, pinned, figure)))
            .toList());
  }

  private Optional<String> line(String title, String row, List<Column> columns) {
    return columns.stream().allMatch(column -> Double.isNaN(of(row, column)))
        ? Optional.empty()
        : Optional.of(
            columns.stream()
                .map(column -> figures.cell(column.key(row), column.figure()))
                .collect(Collectors.joining(" | ", title + " | ", "")));
  }

  private double of(String row, Column column) {
    return figures.median(column.key(row), column.figure());
  }

  private double growth(Column column) {
    return of(row(SIZES.get(1)), column) / of(row(SIZES.get(0)), column);
  }

  /** The better of its two settings. */
  private double channelAccess(Column column, java.util.function.DoubleBinaryOperator better) {
    return Stream.of(Contender.CA, Contender.CA_POOL)
        .mapToDouble(contender -> of(contender.title, column))
        .filter(Double::isFinite)
        .reduce(better)
        .orElse(Double.NaN);
  }

  private void atMost(String title, double ratio, double limit) {
    target(title, ratio, "at most " + limit, ratio <= limit);
  }

  private void atLeast(String title, double ratio, double limit) {
    target(title, ratio, "at least " + limit, ratio >= limit);
  }

  private void target(String title, double ratio, String target, boolean met) {
    if (!Double.isNaN(ratio)) {
      targets.add(
          String.format(
              Locale.ROOT,
              "%s | %.2f | %s | %s",
              title,
              ratio,
              target,
              met ? "met" : "**missed**"));
    }
  }

  private void table(String title, List<String> rows, List<Column> columns) {
    print(
        title,
        columns.stream().map(Column::title).toList(),
        rows.stream().flatMap(row -> line(row, row, columns).stream()).toList());
  }

  private void print(String title, List<String> heads, List<String> lines) {
    if (!lines.isEmpty()) {
      text.append("\n### ")
          .append(title)
          .append("\n\n| | ")
          .append(String.join(" | ", heads))
          .append(" |\n|---|")
          .append("--:|".repeat(heads.size()))
          .append('\n');
      lines.forEach(line -> text.append("| ").append(line).append(" |\n"));
    }
  }
}
