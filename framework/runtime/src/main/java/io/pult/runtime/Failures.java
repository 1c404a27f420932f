package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns whatever a model's code throws into a named error. */
final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

  private Failures() {}

  /** The named error of a USR. */
  static PultException of(Object target, Throwable thrown) {
    if (thrown instanceof PultException named) {
      return named;
    }
    LOG.error("the USR for {} failed", target, thrown);
    return new PultException(
        ErrorCode.INTERNAL, "the USR for " + target + " failed: " + thrown, thrown);
  }

  static PultException notSaved(Object target, Throwable thrown) {
    return new PultException(
        ErrorCode.INTERNAL,
        target
            + " has taken effect, but could not be saved and will not survive a restart: "
            + text(thrown),
        thrown);
  }

  /** The cause in words. */
  static String text(Throwable thrown) {
    Throwable cause =
        (thrown instanceof CompletionException || thrown instanceof UncheckedIOException)
                && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    return cause.getMessage() != null ? cause.getMessage() : cause.toString();
  }
}
