package io.pult.runtime.internal.table;

import java.util.List;
import java.util.Optional;

/** The area of each device of one model: the counters of its EQMs, then its cells. */
public record Layout(String model, List<String> eqms, List<Cell> cells) {
  /** The runtime's own cells. No property's name begins with $. */
  public static final String STATE = "$state";

  public static final String ERRORS = "$errors";

  /** Followed by the name of a resource. */
  public static final String OWNERS = "$owners:";

  public Layout {
    eqms = List.copyOf(eqms);
    cells = List.copyOf(cells);
  }

  public int size() {
    return cells.stream().mapToInt(cell -> cell.offset() + cell.size()).max().orElse(0);
  }

  public Optional<Cell> cell(String name) {
    return cells.stream().filter(cell -> cell.name().equals(name)).findFirst();
  }
}
