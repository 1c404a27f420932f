package io.pult.analog.internal.operator;

/** What a two-colour LED shows. */
public enum Led implements Coded {
  OFF(0),
  RED(1),
  GREEN(2),
  RED_BLINKING(3),
  GREEN_BLINKING(4),
  /** Red and green in turn: an error. */
  FAST_BLINKING(5);

  private final int code;

  Led(int code) {
    this.code = code;
  }

  @Override
  public int code() {
    return code;
  }

  /** Its half of LED STATE, which tells only of blinking. */
  public int blinkBits() {
    return code < RED_BLINKING.code ? 0 : 1 << (code - RED_BLINKING.code);
  }
}
