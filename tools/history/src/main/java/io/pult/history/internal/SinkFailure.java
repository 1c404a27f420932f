package io.pult.history.internal;

import io.pult.api.history.GapReason;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A write that failed, with the reason that a gap gets if the buffer overflows meanwhile. */
public final class SinkFailure extends IOException {
  private static final long serialVersionUID = 1;

  private final GapReason reason;

  public SinkFailure(GapReason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  public GapReason reason() {
    return reason;
  }
}
