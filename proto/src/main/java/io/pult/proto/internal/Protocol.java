package io.pult.proto.internal;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.io.IOException;

/** The constants of the protocol. */
public final class Protocol {
  public static final int VERSION = 1;
  public static final int DEFAULT_PORT = 7410;
  public static final int HEADER_BYTES = 4;

  /** Twice the largest value: 65,536 reals of 8 bytes. */
  public static final int MAX_REQUEST_BYTES = 1 << 20;

  public static final int MAX_HELLO_BYTES = 4096;
  public static final int MAX_REPLY_BYTES = 16 << 20;
  public static final int MAX_BATCH = 1024;
  public static final int MAX_CLIENT_NAME = 64;
  public static final long DEFAULT_TIMEOUT_MICROS = 5_000_000;

  public static final long MAX_TIMEOUT_MICROS = 600_000_000;
  public static final long MAX_PERIOD_MICROS = 86_400_000_000L;

  private Protocol() {}

  public static PultException malformed(IOException cause) {
    return new PultException(ErrorCode.BAD_DATA, "malformed frame: " + cause.getMessage(), cause);
  }

  /** Checks a frame's header, which is unsigned; throws OVERLOADED if it is over the limit. */
  public static int checkLength(int header, int limit) {
    if (Integer.compareUnsigned(header, limit) > 0) {
      throw ErrorCode.OVERLOADED.because(
          "a frame of "
              + Integer.toUnsignedString(header)
              + " bytes is over the limit of "
              + limit);
    }
    return header;
  }
}
