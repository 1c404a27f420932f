package io.pult.api;

/** What becomes of a setting when the controller starts again. */
public enum Restore {
  /** It is not saved. */
  NEVER,
  /** It comes back to the table, and nothing is sent for it. */
  TABLE,
  /** It comes back to the table, and is sent to the hardware after every warm start. */
  HARDWARE
}
