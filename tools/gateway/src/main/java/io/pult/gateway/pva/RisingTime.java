package io.pult.gateway.pva;

/**
 * Makes the time stamps of a monitor rise. The archiver keeps an update only if its time is new,
 * yet a value that is valid again after an outage still has the time at which it was taken.
 */
final class RisingTime {
  private long taken;
  private long sent;

  long next(long takenMicros, long nowMicros) {
    // A value that is newer than the last is not given our time, since our clock may be ahead.
    sent = Math.max(sent + 1, takenMicros > taken ? takenMicros : nowMicros);
    taken = takenMicros;
    return sent;
  }
}
