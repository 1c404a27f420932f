package io.pult.api;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The data of a property: integers, reals or a text. A scalar is one element. Immutable. */
public final class Value {
  /** How the data is held. */
  public enum Kind {
    INTEGERS,
    REALS,
    TEXT
  }

  private static final long[] NO_INTEGERS = {};
  private static final double[] NO_REALS = {};

  /** No data, as a call has. */
  public static final Value NONE = of(NO_INTEGERS);

  private final Kind kind;
  private final long[] integers;
  private final double[] reals;
  private final String text;

  private Value(Kind kind, long[] integers, double[] reals, String text) {
    this.kind = kind;
    this.integers = integers;
    this.reals = reals;
    this.text = text;
  }

  public static Value of(long integer) {
    return new Value(Kind.INTEGERS, new long[] {integer}, NO_REALS, "");
  }

  public static Value of(double real) {
    return new Value(Kind.REALS, NO_INTEGERS, new double[] {real}, "");
  }

  public static Value of(long[] integers) {
    return new Value(Kind.INTEGERS, integers.clone(), NO_REALS, "");
  }

  public static Value of(double[] reals) {
    return new Value(Kind.REALS, NO_INTEGERS, reals.clone(), "");
  }

  public static Value of(String text) {
    return new Value(Kind.TEXT, NO_INTEGERS, NO_REALS, text);
  }

  public static Value ofIntegers(long... integers) {
    return of(integers);
  }

  public static Value ofReals(double... reals) {
    return of(reals);
  }

  public Kind kind() {
    return kind;
  }

  /** The number of elements; a text is one. */
  public int count() {
    return kind == Kind.TEXT ? 1 : integers.length + reals.length;
  }

  /** An element as an integer; a real is cut toward zero. */
  public long longAt(int index) {
    return kind == Kind.REALS ? (long) reals[index] : numbers()[index];
  }

  public double doubleAt(int index) {
    return kind == Kind.REALS ? reals[index] : (double) numbers()[index];
  }

  public long asLong() {
    return longAt(0);
  }

  public double asDouble() {
    return doubleAt(0);
  }

  public long[] asLongs() {
    long[] copy = new long[count()];
    Arrays.setAll(copy, this::longAt);
    return copy;
  }

  public double[] asDoubles() {
    double[] copy = new double[count()];
    Arrays.setAll(copy, this::doubleAt);
    return copy;
  }

  /** The text, or the characters of a character array. */
  public String asText() {
    if (kind == Kind.TEXT) {
      return text;
    }
    StringBuilder characters = new StringBuilder();
    for (int i = 0; i < count(); i++) {
      characters.append((char) (longAt(i) & 0xFF));
    }
    return characters.toString();
  }

  private long[] numbers() {
    if (kind == Kind.TEXT) {
      throw new IllegalStateException("the value is a text, not a number");
    }
    return integers;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Value that
        && kind == that.kind
        && Arrays.equals(integers, that.integers)
        && Arrays.equals(reals, that.reals)
        && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.hashCode(integers), Arrays.hashCode(reals), text);
  }

  @Override
  public String toString() {
    return switch (kind) {
      case INTEGERS ->
          integers.length == 1 ? Long.toString(integers[0]) : Arrays.toString(integers);
      case REALS -> reals.length == 1 ? Double.toString(reals[0]) : Arrays.toString(reals);
      case TEXT -> text;
    };
  }
}
