package io.pult.workcell.internal.bus;

/** One attempt at a transaction went wrong. The port itself works. */
public final class LineError extends Exception {
  private static final long serialVersionUID = 1;

  /** What a station's error counts tell apart. */
  public enum Kind {
    /** A word did not come. */
    TIMEOUT,
    /** An echo differed from the word that was sent. */
    ECHO,
    /** A sum check failed. */
    SUM,
    /** At half duplex, the master did not hear its own word as it sent it. */
    COLLISION,
    /** A reply had bits that its format does not allow. */
    FORMAT,
    /** Two reads differed, or a read differed from what was written. */
    MISMATCH,
    /** A transaction failed in all its attempts. */
    FAILED,
    /** The station answered an identification but had no request. */
    SPURIOUS
  }

  private final Kind kind;

  LineError(Kind kind, String message) {
    super(message, null, false, false);
    this.kind = kind;
  }

  Kind kind() {
    return kind;
  }

  static void requireSame(int expected, int read, String what) throws LineError {
    if (expected != read) {
      throw new LineError(
          Kind.MISMATCH, String.format("%s reads 0x%02X, not 0x%02X", what, read, expected));
    }
  }
}
