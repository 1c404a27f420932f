package io.pult.analog.internal.operator;

/** The machine word: 16 bits of sign and magnitude, sent lowest bit first. */
public final class Word {
  /** What a bit pattern stands for. */
  public enum Kind {
    NUMBER,
    /** 8000, which no unit sends, because zero is always positive. */
    NEGATIVE_ZERO,
    /** A magnitude from 7F00 up. */
    RESERVED,
    /** FFFF, which an input without a wire reads. */
    OPEN
  }

  public static final int BITS = 16;

  /** The greatest magnitude, which is one machine unit. */
  public static final int MAX = 0x7EFF;

  public static final int OPEN = 0xFFFF;
  private static final int SIGN = 0x8000;

  private Word() {}

  public static Kind kind(int word) {
    if (word == OPEN) {
      return Kind.OPEN;
    } else if (word == SIGN) {
      return Kind.NEGATIVE_ZERO;
    }
    return (word & ~SIGN) > MAX ? Kind.RESERVED : Kind.NUMBER;
  }

  /** The signed count. A pattern that is no number counts as zero. */
  public static int decode(int word) {
    int magnitude = word & ~SIGN;
    if (magnitude > MAX) {
      return 0;
    }
    return (word & SIGN) == 0 ? magnitude : -magnitude;
  }

  /** The word for a signed count, which saturates at one machine unit. */
  public static int encode(long count) {
    return count < 0 ? SIGN | (int) -Math.max(count, -MAX) : (int) Math.min(count, MAX);
  }

  /** A word in machine units, from -1 to 1. */
  public static double toUnits(int word) {
    return decode(word) / (double) MAX;
  }
}
