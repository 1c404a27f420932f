package io.pult.api;

/** The state of a device. */
public enum DeviceState {
  /** Its start has not run yet. */
  NOT_SET,
  READY,
  /** It is at work, as its model defines that. */
  BUSY,
  /** It has a current error of severity error or fatal. */
  ERROR
}
