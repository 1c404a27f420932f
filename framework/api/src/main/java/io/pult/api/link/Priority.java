package io.pult.api.link;

/** The order in which a link's thread takes its work. No class starves. */
public enum Priority {
  /** A stop, or a coil to switch off. */
  URGENT,
  EVENT,
  INTERRUPT,
  COMMAND,
  PERIODIC
}
