package io.pult.runtime.internal.table;

import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.Reading;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** One device's bytes in the table file. */
public final class Area {
  private final ByteBuffer file;
  private final int offset;
  private final Layout layout;

  Area(ByteBuffer file, int offset, Layout layout) {
    this.file = file;
    this.offset = offset;
    this.layout = layout;
  }

  public Layout layout() {
    return layout;
  }

  public Reading read(Cell cell, int vacc) {
    return cell.read(file, offset, vacc);
  }

  /** Writers must exclude each other. */
  public void write(Cell cell, Reading reading) {
    cell.write(file, offset, reading);
  }

  /** Safe for any thread. */
  public void add(int eqm, Counter counter, long amount) {
    long unused = (long) Cell.LONGS.getAndAdd(file, counter.at(offset, eqm), amount);
  }

  /** Counts one run. Only for the link's thread. */
  public void ran(int eqm, long nanos) {
    put(eqm, Counter.RUNS, get(eqm, Counter.RUNS) + 1);
    put(eqm, Counter.LAST_NANOS, nanos);
    put(eqm, Counter.MAX_NANOS, Math.max(nanos, get(eqm, Counter.MAX_NANOS)));
    put(eqm, Counter.TOTAL_NANOS, get(eqm, Counter.TOTAL_NANOS) + nanos);
  }

  public StateWord state() {
    return StateWord.parse(system(Layout.STATE));
  }

  public ErrorLog errors() {
    return ErrorLog.parse(system(Layout.ERRORS));
  }

  /** All that the area says of its device. */
  public DeviceReport report(DeviceInfo device) {
    List<DeviceReport.EqmTimes> times = new ArrayList<>();
    for (String name : layout.eqms()) {
      int i = times.size();
      times.add(
          new DeviceReport.EqmTimes(
              name,
              get(i, Counter.RUNS),
              get(i, Counter.FAILURES),
              get(i, Counter.OVERRUNS),
              get(i, Counter.MERGED),
              get(i, Counter.LATE),
              get(i, Counter.MISSED),
              get(i, Counter.LAST_NANOS),
              get(i, Counter.MAX_NANOS),
              get(i, Counter.TOTAL_NANOS)));
    }
    ErrorLog errors = errors();
    return new DeviceReport(device, errors.currentEntries(), errors.ring(), times, holdings());
  }

  public List<DeviceReport.Holding> holdings() {
    return layout.cells().stream()
        .filter(cell -> cell.name().startsWith(Layout.OWNERS))
        .flatMap(
            cell ->
                OwnerList.parse(
                    cell.name().substring(Layout.OWNERS.length()), read(cell, 0).value().asText())
                    .stream())
        .toList();
  }

  private String system(String name) {
    return read(layout.cell(name).orElseThrow(), 0).value().asText();
  }

  private long get(int eqm, Counter counter) {
    return (long) Cell.LONGS.getOpaque(file, counter.at(offset, eqm));
  }

  private void put(int eqm, Counter counter, long value) {
    Cell.LONGS.setOpaque(file, counter.at(offset, eqm), value);
  }
}
