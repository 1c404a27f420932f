package io.pult.api;

/**
 * One line of a link's traffic.
 *
 * @param data the bytes in hex, in the link type's own layout; empty where there are none
 * @param text what they mean
 */
public record TraceEntry(long timeMicros, Kind kind, String data, String text) {
  /** What an entry tells. */
  public enum Kind {
    /** Sent to the hardware. */
    OUT,
    /** Received from the hardware. */
    IN,
    /** An EQM begins. */
    EQM,
    /** Anything else, such as a time-out, a link failure, or entries lost to a slow reader. */
    NOTE
  }
}
