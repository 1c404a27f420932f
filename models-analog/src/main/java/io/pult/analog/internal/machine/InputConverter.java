package io.pult.analog.internal.machine;

import io.pult.analog.internal.patch.Patch.UnitSpec;

/** Brings two outside signals into the machine: output n is signal n times coefficient n. */
public final class InputConverter extends Operation {
  public static final int CHANNELS = 2;

  private final double[] signals = new double[CHANNELS];

  InputConverter(UnitSpec spec, Conditions conditions) {
    super(spec, conditions);
    for (int i = 0; i < spec.values().size(); i++) {
      signals[i] = spec.values().get(i);
    }
  }

  /** What is applied to a channel, in machine units. */
  public double signal(int channel) {
    return signals[channel];
  }

  public void apply(int channel, double units) {
    signals[channel] = units;
  }

  @Override
  void initiate() {
    convert();
  }

  @Override
  void run(int[] inputs) {
    convert();
  }

  private void convert() {
    for (int i = 0; i < CHANNELS; i++) {
      output(i, signals[i] * real(i));
    }
  }
}
