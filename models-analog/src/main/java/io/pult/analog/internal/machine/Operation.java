package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.Word;
import io.pult.analog.internal.patch.Patch.UnitSpec;

/**
 * What a unit computes. Output 0 is the result and, unless said otherwise, output 1 its negative.
 */
abstract class Operation {
  final int[] parameters;
  final Conditions conditions;
  private final int[] outputs = new int[2];

  Operation(UnitSpec spec, Conditions conditions) {
    this.parameters = spec.parameters().stream().mapToInt(Integer::intValue).toArray();
    this.conditions = conditions;
  }

  static Operation of(UnitSpec spec, Conditions conditions) {
    return switch (spec.type()) {
      case SUMMER -> new Computing.Summer(spec, conditions);
      case INTEGRATOR -> new Computing.Integrator(spec, conditions);
      case MULTIPLIER -> new Computing.Multiplier(spec, conditions);
      case COMPARATOR -> new Computing.Comparator(spec, conditions);
      case FUNCTION_GENERATOR -> new FunctionGenerator(spec, conditions);
      case INPUT_CONVERTER -> new InputConverter(spec, conditions);
      case OUTPUT_CONVERTER -> new OutputConverter(spec, conditions);
    };
  }

  /** Begins a run. */
  void initiate() {
    result(real(UnitParameters.INITIAL));
  }

  /** Makes one computing step from the words that the inputs have received. */
  abstract void run(int[] inputs);

  final int output(int index) {
    return outputs[index];
  }

  final double real(int parameter) {
    return UnitParameters.toReal(parameters[parameter]);
  }

  /** Sets both outputs from a value in machine units. */
  final void result(double units) {
    output(0, units);
    output(1, -units);
  }

  final void output(int index, double units) {
    long count = (long) Math.rint(units * Word.MAX);
    if (Math.abs(count) > Word.MAX) {
      conditions.flag(UnitRegisters.OVERLOAD);
    }
    outputs[index] = Word.encode(count);
  }
}
