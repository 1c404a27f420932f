package io.pult.runtime.internal.table;

/** The counters of one EQM. Each is a long that is read and written whole. */
public enum Counter {
  RUNS(0),
  FAILURES(8),
  OVERRUNS(16),
  MERGED(24),
  LATE(32),
  MISSED(40),
  LAST_NANOS(48),
  MAX_NANOS(56),
  TOTAL_NANOS(64);

  /** The bytes of one EQM's counters. */
  public static final int SIZE = 72;

  private final int offset;

  Counter(int offset) {
    this.offset = offset;
  }

  int at(int device, int eqm) {
    return device + eqm * SIZE + offset;
  }
}
