package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;

/**
 * The controller cannot be reached. Its code is OFFLINE; a plain {@link PultException} with that
 * code comes from a controller that can be reached, and is about a device.
 */
public final class NoConnectionException extends PultException {
  private static final long serialVersionUID = 1;

  private final boolean mayHaveRun;

  NoConnectionException(String message, boolean mayHaveRun) {
    super(ErrorCode.OFFLINE, message);
    this.mayHaveRun = mayHaveRun;
  }

  /** Whether the request may have reached the controller before the connection was lost. */
  public boolean mayHaveRun() {
    return mayHaveRun;
  }
}
