package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.UnitParameters;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.patch.Patch.UnitSpec;

/** Records its inputs in the first step of a run, and from there at even distances. */
final class OutputConverter extends Operation {
  private final short[][] memory = new short[UnitRegisters.CHANNELS][UnitRegisters.MAX_SAMPLES];
  private int count;
  private int stepsToSkip;

  OutputConverter(UnitSpec spec, Conditions conditions) {
    super(spec, conditions);
  }

  int count() {
    return count;
  }

  int word(int channel, int index) {
    return Short.toUnsignedInt(memory[channel][index]);
  }

  @Override
  void initiate() {
    count = 0;
    stepsToSkip = 0;
  }

  @Override
  void run(int[] inputs) {
    if (stepsToSkip > 0) {
      stepsToSkip--;
    } else if (count == UnitRegisters.MAX_SAMPLES) {
      conditions.flag(UnitRegisters.MEMORY_FULL);
    } else {
      for (int channel = 0; channel < inputs.length; channel++) {
        memory[channel][count] = (short) inputs[channel];
      }
      count++;
      stepsToSkip = parameters[UnitParameters.EVERY] - 1;
    }
  }
}
