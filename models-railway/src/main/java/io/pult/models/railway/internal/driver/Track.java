package io.pult.models.railway.internal.driver;

/** The state of the whole layout. */
public enum Track {
  RUNNING,
  STOPPED,
  OFF,
  PROGRAMMING
}
