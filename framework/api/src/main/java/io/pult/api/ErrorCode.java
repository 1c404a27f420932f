package io.pult.api;

/** The names by which a request fails. */
public enum ErrorCode {
  NO_DEVICE,
  NO_PROPERTY,
  WRONG_CLASS,
  BAD_PARAMETER,
  BAD_DATA,
  NOT_OWNER,
  WRONG_STATE,
  OFFLINE,
  TIMEOUT,
  OVERLOADED,
  DENIED,
  HARDWARE,
  INTERNAL;

  /** Makes the exception to throw: {@code throw BAD_DATA.because("...")}. */
  public PultException because(String message) {
    return new PultException(this, message);
  }
}
