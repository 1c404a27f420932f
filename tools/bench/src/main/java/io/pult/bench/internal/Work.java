package io.pult.bench.internal;

import java.util.Set;

/** One kind of measurement, and the figures that it gives. */
enum Work {
  /** Median and 99th percentile in µs, as for the next five. */
  READ,
  WRITE,
  SAVED_WRITE,
  INTERRUPT,
  RARE_INTERRUPT,
  READ_ANY_DEVICE,
  /** Thousands a second, as for the next two. */
  IN_FLIGHT,
  BATCH,
  LARGE_BATCH,
  /** Thousands delivered a second, and the percentage of those published that this is. */
  UPDATES,
  /** Median and 99th percentile in µs of an EQM, then of a bare thread. */
  LATENESS,
  /** Seconds, and MiB of heap and of resident memory. No client process takes part. */
  START;

  boolean isFor(Contender contender) {
    return contender == Contender.PULT
        || !Set.of(SAVED_WRITE, INTERRUPT, RARE_INTERRUPT, READ_ANY_DEVICE, LATENESS)
            .contains(this);
  }
}
