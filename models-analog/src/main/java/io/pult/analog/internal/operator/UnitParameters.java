package io.pult.analog.internal.operator;

import io.pult.api.Range;

/** The parameters of a unit. Reals are in two's complement with 24 bits behind the point. */
public final class UnitParameters {
  public static final int FRACTION_BITS = 24;

  /** P0 to P7 are the coefficients, one for each input. */
  public static final int COEFFICIENTS = 8;

  public static final int INITIAL = 8;

  /** The problem time of one computing step. */
  public static final int STEP = 9;

  /** The steps from one sample to the next: a whole number. */
  public static final int EVERY = 10;

  public static final int COUNT = 11;

  public static final Range COEFFICIENT_RANGE = new Range(-100, 100);
  public static final Range INITIAL_RANGE = new Range(-1, 1);
  public static final Range STEP_RANGE = new Range(0.0001, 1);
  public static final int MAX_EVERY = 65_535;

  private UnitParameters() {}

  public static int toFixed(double real) {
    return (int) Math.round(Math.scalb(real, FRACTION_BITS));
  }

  public static double toReal(int fixed) {
    return Math.scalb((double) fixed, -FRACTION_BITS);
  }

  /** Whether a unit takes a value for a parameter. */
  public static boolean allows(int index, int value) {
    if (index == EVERY) {
      return value >= 1 && value <= MAX_EVERY;
    }
    Range range =
        switch (index) {
          case INITIAL -> INITIAL_RANGE;
          case STEP -> STEP_RANGE;
          default -> COEFFICIENT_RANGE;
        };
    return value >= toFixed(range.min()) && value <= toFixed(range.max());
  }
}
