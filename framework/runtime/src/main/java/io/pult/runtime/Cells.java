package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.timing.TimingEvent;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.table.Area;
import io.pult.runtime.internal.table.Cell;
import java.lang.invoke.VarHandle;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One device's values in the table. Writers take this object's lock, for microseconds and never
 * across hardware access. Readers take none.
 */
final class Cells {
  private final Area area;
  private final Definition definition;
  private final Clock clock;
  private final Watchers watchers;

  /**
   * Odd while a writer is at work, so that a USR can tell whether it saw one state of the table.
   */
  private volatile long version;

  private int depth;
  private long changed;

  Cells(Area area, Definition definition, Clock clock, Watchers watchers) {
    this.area = area;
    this.definition = definition;
    this.clock = clock;
    this.watchers = watchers;
  }

  /** A cell's bit in a set of cells. Cells may share one, which only costs a needless look. */
  static long bit(CellDef cell) {
    return 1L << (cell.index() & 63);
  }

  long version() {
    return version;
  }

  Reading read(CellDef cell, int vacc) {
    return area.read(place(cell), vacc);
  }

  /** Runs steps that no other writer and no USR sees half done. */
  synchronized void atomically(Runnable steps) {
    if (depth++ == 0) {
      advance();
    }
    try {
      steps.run();
    } finally {
      if (--depth == 0) {
        advance();
        long cells = changed;
        changed = 0;
        watchers.cellsChanged(cells);
      }
    }
  }

  /** Stores a value with the present time, and the stamps of a pulse if there is one. */
  void put(CellDef cell, int vacc, Value value, Quality quality, @Nullable TimingEvent event) {
    Reading reading =
        new Reading(
            value,
            quality,
            clock.wallMicros(),
            cell.info().slave() ? vacc : Selector.NO_VACC,
            event == null ? 0 : event.cycle(),
            event == null ? 0 : event.cycleMicros());
    atomically(() -> replace(cell, reading));
  }

  void putText(CellDef cell, String text) {
    put(cell, Selector.NO_VACC, Value.of(text), Quality.GOOD, null);
  }

  /** Lowers a value's quality. It keeps the time at which it was taken. */
  void degrade(CellDef cell, int vacc, Quality quality) {
    atomically(
        () -> {
          Reading was = read(cell, vacc);
          if (was.quality().compareTo(quality) < 0) {
            replace(cell, was.withQuality(quality));
          }
        });
  }

  void degradeAll(CellDef cell, Quality quality) {
    atomically(() -> vaccs(cell).forEach(vacc -> degrade(cell, vacc, quality)));
  }

  /** The accelerator of each slot of a cell. */
  static IntStream vaccs(CellDef cell) {
    return cell.info().slave()
        ? IntStream.range(0, Selector.VACCS)
        : IntStream.of(Selector.NO_VACC);
  }

  private void replace(CellDef cell, Reading reading) {
    Reading was = read(cell, reading.vacc());
    area.write(place(cell), reading);
    if (was.quality() != reading.quality() || !was.value().equals(reading.value())) {
      changed |= bit(cell);
      watchers.cellChanged(cell, reading);
    }
  }

  private synchronized void advance() {
    long next = version + 1;
    version = next;
    VarHandle.storeStoreFence();
  }

  private Cell place(CellDef cell) {
    return definition.layout().cells().get(cell.index());
  }
}
