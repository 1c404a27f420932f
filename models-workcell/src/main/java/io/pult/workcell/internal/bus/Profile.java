package io.pult.workcell.internal.bus;

/** The word formats of a line. All its stations use the same. */
public enum Profile {
  /** Cells of memory, guarded by echo. */
  MEMORY,
  /** Terminals and tables, guarded by a sum check. */
  STATIONS,
  /** Digital inputs and outputs, guarded by echo. */
  IO
}
