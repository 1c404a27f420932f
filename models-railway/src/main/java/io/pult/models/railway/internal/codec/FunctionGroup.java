package io.pult.models.railway.internal.codec;

/** The functions that one frame sets together. In a set of functions, bit n is Fn. */
public enum FunctionGroup {
  F0_F4(0x20, 0, 5),
  F5_F8(0x21, 5, 4),
  F9_F12(0x22, 9, 4),
  F13_F20(0x23, 13, 8),
  F21_F28(0x28, 21, 8);

  /** F0 to F12, which every station has. */
  public static final int LOW = (1 << 13) - 1;

  /** F13 to F28, which came with version 3.6. */
  public static final int HIGH = 0xFFFF << 13;

  private final int code;
  private final int first;
  private final int count;

  FunctionGroup(int code, int first, int count) {
    this.code = code;
    this.first = first;
    this.count = count;
  }

  public int mask() {
    return ((1 << count) - 1) << first;
  }

  int code() {
    return code;
  }

  int encode(int functions) {
    int bits = (functions & mask()) >> first;
    // F0 travels in bit 4, above F1 to F4.
    return this == F0_F4 ? bits >> 1 | (bits & 1) << 4 : bits;
  }

  int decode(int bits) {
    return (this == F0_F4 ? (bits & 0x0F) << 1 | (bits >> 4 & 1) : bits << first) & mask();
  }
}
