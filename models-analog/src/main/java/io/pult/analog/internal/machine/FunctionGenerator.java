package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.Word;
import io.pult.analog.internal.patch.Patch;
import io.pult.analog.internal.patch.Patch.UnitSpec;
import java.util.List;

/**
 * A periodic function of problem time, or a function of its input by a table. P0 is the amplitude,
 * P1 the angular frequency, P2 the phase and P8 the offset.
 */
final class FunctionGenerator extends Operation {
  private static final double TURN = 2 * Math.PI;

  private final UnitSpec spec;

  /** The periods that have passed in this run; summed, so a change of frequency makes no jump. */
  private double periods;

  FunctionGenerator(UnitSpec spec, Conditions conditions) {
    super(spec, conditions);
    this.spec = spec;
  }

  @Override
  void initiate() {
    periods = 0;
    put(0);
  }

  @Override
  void run(int[] inputs) {
    long before = (long) periods;
    periods += real(1) * real(UnitParameters.STEP) / TURN;
    put(Word.toUnits(inputs[0]));
    if ((long) periods != before && spec.shape() != Patch.Shape.TABLE) {
      conditions.signal(spec.signal(), UnitRegisters.RANGE_PASSED);
    }
  }

  private void put(double input) {
    double turns = periods + real(2) / TURN;
    double part = turns - Math.floor(turns);
    double value =
        switch (spec.shape()) {
          case SINE -> StrictMath.sin(TURN * part);
          case TRIANGLE -> 4 * Math.abs((part + 0.75) % 1 - 0.5) - 1;
          case SQUARE -> part < 0.5 ? 1 : -1;
          case RAMP -> 2 * part - 1;
          case TABLE -> interpolate(input);
        };
    result(real(0) * value + real(UnitParameters.INITIAL));
  }

  private double interpolate(double input) {
    List<Double> points = spec.values();
    double place = (input + 1) / 2 * (points.size() - 1);
    int left = Math.min((int) place, points.size() - 2);
    return points.get(left) + (place - left) * (points.get(left + 1) - points.get(left));
  }
}
