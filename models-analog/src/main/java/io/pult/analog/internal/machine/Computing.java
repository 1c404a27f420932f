package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.Word;
import io.pult.analog.internal.patch.Patch;
import io.pult.analog.internal.patch.Patch.UnitSpec;

/** The four functions of a computing unit. */
final class Computing {
  private Computing() {}

  /** The exact sum of some inputs times their coefficients, in 2^-24 of a word's last bit. */
  private static long weighted(int[] parameters, int[] inputs, int from, int to) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += (long) parameters[i] * Word.decode(inputs[i]);
    }
    return sum;
  }

  private static double units(int[] parameters, int[] inputs, int from, int to) {
    double sum = (double) weighted(parameters, inputs, from, to);
    return Math.scalb(sum, -UnitParameters.FRACTION_BITS) / Word.MAX;
  }

  /** The weighted sum of the inputs. */
  static final class Summer extends Operation {
    Summer(UnitSpec spec, Conditions conditions) {
      super(spec, conditions);
    }

    @Override
    void run(int[] inputs) {
      result(units(parameters, inputs, 0, inputs.length));
    }
  }

  /** The weighted sum of inputs 0 to 3 times that of inputs 4 to 7. */
  static final class Multiplier extends Operation {
    Multiplier(UnitSpec spec, Conditions conditions) {
      super(spec, conditions);
    }

    @Override
    void run(int[] inputs) {
      result(units(parameters, inputs, 0, 4) * units(parameters, inputs, 4, 8));
    }
  }

  /** 1 while the weighted sum is above the threshold, which is P8, and else -1. */
  static final class Comparator extends Operation {
    private final Patch.Signal signal;
    private boolean above;

    Comparator(UnitSpec spec, Conditions conditions) {
      super(spec, conditions);
      signal = spec.signal();
    }

    @Override
    void initiate() {
      above = false;
      result(-1);
    }

    @Override
    void run(int[] inputs) {
      boolean before = above;
      above = units(parameters, inputs, 0, inputs.length) > real(UnitParameters.INITIAL);
      result(above ? 1 : -1);
      // Only the crossing signals, so that a run can go on after a compare stop.
      if (above && !before) {
        conditions.signal(signal, UnitRegisters.COMPARED);
      }
    }
  }

  /**
   * The integral of the weighted sum, by the two-step Adams-Bashforth rule: of second order, yet
   * with the one evaluation for each step that the interface allows.
   */
  static final class Integrator extends Operation {
    /** The accumulator's bits below a word's last, which keep a slow drift from being lost. */
    private static final int EXTRA_BITS = 32;

    private static final long FULL_SCALE = (long) Word.MAX << EXTRA_BITS;
    private static final int PRODUCT_SHIFT = 2 * UnitParameters.FRACTION_BITS - EXTRA_BITS;

    private long accumulator;
    private long lastRate;
    private boolean first = true;

    Integrator(UnitSpec spec, Conditions conditions) {
      super(spec, conditions);
    }

    @Override
    void initiate() {
      accumulator = Math.round(real(UnitParameters.INITIAL) * FULL_SCALE);
      first = true;
      super.initiate();
    }

    @Override
    void run(int[] inputs) {
      long rate = weighted(parameters, inputs, 0, inputs.length);
      long slope = first ? rate : (3 * rate - lastRate) / 2;
      first = false;
      lastRate = rate;
      accumulator += slope / (1L << PRODUCT_SHIFT) * parameters[UnitParameters.STEP];
      result(accumulator / (double) FULL_SCALE);
      accumulator = Math.max(-FULL_SCALE, Math.min(FULL_SCALE, accumulator));
    }
  }
}
