package io.pult.bench.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The repeats of every measurement, by row and column. */
final class Figures {
  /** A measurement, whose runs each give one or more figures. */
  record Key(String row, Work work, boolean pinned) {}

  private final Map<Key, List<double[]>> runs = new HashMap<>();

  void add(Key key, double... figures) {
    runs.computeIfAbsent(key, absent -> new ArrayList<>()).add(figures);
  }

  /** The median of the repeats; NaN if there were none. */
  double median(Key key, int figure) {
    double[] sorted = sorted(key, figure);
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The median, and half the range of the repeats as a percentage of it. */
  String cell(Key key, int figure) {
    double[] sorted = sorted(key, figure);
    if (sorted.length == 0) {
      return "";
    }
    double median = median(key, figure);
    return String.format(
        Locale.ROOT,
        median < 10 ? "%.2f ±%.0f%%" : median < 100 ? "%.1f ±%.0f%%" : "%,.0f ±%.0f%%",
        median,
        50 * (sorted[sorted.length - 1] - sorted[0]) / median);
  }

  private double[] sorted(Key key, int figure) {
    return runs.getOrDefault(key, List.of()).stream()
        .mapToDouble(figures -> figures[figure])
        .sorted()
        .toArray();
  }
}
