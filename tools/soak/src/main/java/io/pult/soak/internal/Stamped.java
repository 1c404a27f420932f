package io.pult.soak.internal;

import io.pult.api.Value;
import java.util.stream.IntStream;

/** An array in which every element tells which write it came from, so that a torn one shows. */
final class Stamped {
  static final int COUNT = 2048;
  static final int TORN = -1;

  private Stamped() {}

  static int[] of(int serial) {
    return IntStream.range(0, COUNT).map(i -> serial * (2 * i + 1)).toArray();
  }

  static Value value(int serial) {
    return Value.of(IntStream.of(of(serial)).asLongStream().toArray());
  }

  /** Its write's number, or {@link #TORN}. A setting that was never written is number 0. */
  static int serial(Value value) {
    int serial = value.count() == COUNT ? (int) value.asLong() : TORN;
    return value.equals(value(serial)) ? serial : TORN;
  }
}
