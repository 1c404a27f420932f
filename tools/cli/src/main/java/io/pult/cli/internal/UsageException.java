package io.pult.cli.internal;

import java.util.function.Supplier;

/** The user asked for something in a wrong way: exit status 2. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UsageException(String message) {
    super(message, null, false, false);
  }

  /** Runs something that refuses an argument with IllegalArgumentException. */
  static <T> T check(Supplier<T> action) {
    try {
      return action.get();
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
