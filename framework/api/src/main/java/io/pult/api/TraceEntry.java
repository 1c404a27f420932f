package io.pult.api;

/**
 * One line of a link's traffic.
 *
 * @param data the bytes in hex, in the link type's own layout; empty where there are none. EQM,
 *     DRIVER, USR, VALUE and STATE have {@code key=value} pairs instead, for a replay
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
    /** The driver begins work of its own, or the link opens or fails. */
    DRIVER,
    /** A client changes the table without an EQM. */
    USR,
    /** An EQM changes a value that clients see. */
    VALUE,
    /** The configuration and the table, as they are when the trace begins. */
    STATE,
    /** What the transport gave the driver, before any framing. */
    RAW,
    /** Anything else, such as a time-out, a link failure, or entries lost to a slow reader. */
    NOTE
  }
}
