package io.pult.analog.internal.operator;

/** The positions of the run/halt/reset switch. */
public enum Switch implements Coded {
  RUN(0),
  HALT(1),
  RESET(2);

  private final int code;

  Switch(int code) {
    this.code = code;
  }

  @Override
  public int code() {
    return code;
  }
}
