package io.pult.analog.internal.operator;

/** How an operator command ended. */
public enum Outcome implements Coded {
  DONE(0, "done"),
  DAMAGED(1, "the frame was damaged"),
  CMD_CHECK(2, "CMD CHECK, an unknown command"),
  DATA_CHECK(3, "DATA CHECK, too many or too few arguments"),
  CR_CHECK(4, "CR CHECK, a wrong code or value"),
  ADRS_CHECK(5, "ADRS CHECK, no such unit or place"),
  LIMIT_CHECK(6, "LIMIT CHECK, a value out of range"),
  MACHINE_CHECK(7, "MACHINE CHECK, a time-out of RDY");

  private final int code;
  private final String text;

  Outcome(int code, String text) {
    this.code = code;
    this.text = text;
  }

  @Override
  public int code() {
    return code;
  }

  public String text() {
    return text;
  }
}
