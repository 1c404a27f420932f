package io.pult.api;

import org.jspecify.annotations.Nullable;

/**
 * A request that failed, by name. Thrown by an EQM, HARDWARE, TIMEOUT and INTERNAL also put the
 * device in {@code error}; the other codes only refuse the request.
 */
public class PultException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;

  public PultException(ErrorCode code, String message) {
    this(code, message, null);
  }

  public PultException(ErrorCode code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  public ErrorCode code() {
    return code;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
