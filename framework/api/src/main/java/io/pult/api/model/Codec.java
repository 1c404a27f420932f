package io.pult.api.model;

import io.pult.api.DataType;
import io.pult.api.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Turns a model's Java value into a {@link Value} and back. */
record Codec<T>(Function<T, Value> encode, Function<Value, T> decode) {
  static final Codec<Float> FLOAT =
      new Codec<>(real -> Value.of(real.doubleValue()), value -> (float) value.asDouble());
  static final Codec<Double> DOUBLE =
      new Codec<>(real -> Value.of(real.doubleValue()), Value::asDouble);
  static final Codec<double[]> DOUBLES = new Codec<>(Value::of, Value::asDoubles);
  static final Codec<float[]> FLOATS = new Codec<>(Codec::widen, Codec::narrow);
  static final Codec<Boolean> FLAG =
      new Codec<>(flag -> Value.of(flag ? 1 : 0), value -> value.asLong() != 0);
  static final Codec<String> TEXT = new Codec<>(Value::of, Value::asText);
  static final Codec<Void> NOTHING =
      new Codec<>(
          nothing -> Value.NONE,
          value -> {
            throw new IllegalArgumentException("a call has no value");
          });

  static Codec<Integer> integer(DataType type) {
    return new Codec<>(number -> Value.of(extend(type, number)), value -> (int) value.asLong());
  }

  static Codec<int[]> integers(DataType type) {
    return new Codec<>(
        numbers -> {
          long[] wide = new long[numbers.length];
          Arrays.setAll(wide, i -> extend(type, numbers[i]));
          return Value.of(wide);
        },
        value -> {
          int[] numbers = new int[value.count()];
          Arrays.setAll(numbers, i -> (int) value.longAt(i));
          return numbers;
        });
  }

  static Codec<String> characters(int count) {
    return new Codec<>(
        text ->
            Value.of(
                (text + " ".repeat(Math.max(0, count - text.length())))
                    .chars()
                    .asLongStream()
                    .toArray()),
        Value::asText);
  }

  static <E> Codec<E> constants(List<E> constants) {
    return new Codec<>(
        constant -> Value.of(constants.indexOf(constant)),
        value -> constants.get((int) value.asLong()));
  }

  private static long extend(DataType type, int number) {
    return type == DataType.BITSET32 ? Integer.toUnsignedLong(number) : number;
  }

  private static Value widen(float[] reals) {
    double[] wide = new double[reals.length];
    Arrays.setAll(wide, i -> reals[i]);
    return Value.of(wide);
  }

  private static float[] narrow(Value value) {
    float[] reals = new float[value.count()];
    for (int i = 0; i < reals.length; i++) {
      reals[i] = (float) value.doubleAt(i);
    }
    return reals;
  }
}
