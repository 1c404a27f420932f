package io.pult.cli.internal;

import io.pult.api.DeviceReport.EqmTimes;
import java.util.List;

/** An EQM's counts and run times as a row of a table. */
final class EqmColumns {
  static final List<String> HEADINGS =
      List.of(
          "EQM",
          "RUNS",
          "LAST us",
          "MEAN us",
          "MAX us",
          "FAILURES",
          "OVERRUNS",
          "LATE",
          "MISSED",
          "MERGED");

  private EqmColumns() {}

  static List<Object> cells(EqmTimes eqm) {
    return List.of(
        eqm.name(),
        eqm.runs(),
        eqm.lastNanos() / 1000,
        eqm.totalNanos() / Math.max(1, eqm.runs()) / 1000,
        eqm.maxNanos() / 1000,
        eqm.failures(),
        eqm.overruns(),
        eqm.late(),
        eqm.missed(),
        eqm.merged());
  }
}
