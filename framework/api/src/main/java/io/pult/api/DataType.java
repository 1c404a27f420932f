package io.pult.api;

/** The type of one element of a property's data. */
public enum DataType {
  BITSET8("BitSet8", 1, 0, 0xFF),
  BITSET16("BitSet16", 2, 0, 0xFFFF),
  BITSET32("BitSet32", 4, 0, 0xFFFF_FFFFL),
  INTEGER16("Integer16", 2, Short.MIN_VALUE, Short.MAX_VALUE),
  INTEGER32("Integer32", 4, Integer.MIN_VALUE, Integer.MAX_VALUE),
  REALF("RealF", 4, -Float.MAX_VALUE, Float.MAX_VALUE),
  REALD("RealD", 8, -Double.MAX_VALUE, Double.MAX_VALUE),
  /** UTF-8 text; the property's count is its greatest length in bytes. */
  TEXT("Text", 1, 0, 0),
  /** The type of a call, which has no data. */
  NONE("None", 0, 0, 0);

  private final String label;
  private final int bytes;
  private final double min;
  private final double max;

  DataType(String label, int bytes, double min, double max) {
    this.label = label;
    this.bytes = bytes;
    this.min = min;
    this.max = max;
  }

  /** The name as GSI writes it, such as {@code BitSet16}. */
  public String label() {
    return label;
  }

  public int bytes() {
    return bytes;
  }

  /** All that an element of this type can hold. */
  public Range range() {
    return new Range(min, max);
  }

  public boolean isBitSet() {
    return this == BITSET8 || this == BITSET16 || this == BITSET32;
  }

  public boolean isInteger() {
    return isBitSet() || this == INTEGER16 || this == INTEGER32;
  }

  public boolean isReal() {
    return this == REALF || this == REALD;
  }
}
