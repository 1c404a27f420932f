package io.pult.analog.internal.operator;

/** What a unit does. The first four are the functions of a computing unit. */
public enum UnitType implements Coded {
  SUMMER(1, 8),
  INTEGRATOR(2, 8),
  MULTIPLIER(3, 8),
  COMPARATOR(4, 8),
  FUNCTION_GENERATOR(5, 1),
  INPUT_CONVERTER(6, 0),
  OUTPUT_CONVERTER(7, 8);

  private final int code;
  private final int inputs;

  UnitType(int code, int inputs) {
    this.code = code;
    this.inputs = inputs;
  }

  @Override
  public int code() {
    return code;
  }

  public int inputs() {
    return inputs;
  }

  public int outputs() {
    return this == OUTPUT_CONVERTER ? 0 : 2;
  }
}
