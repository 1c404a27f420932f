package io.pult.api;

import java.util.List;
import java.util.Optional;

/**
 * The shape and meaning of a property's data.
 *
 * @param minCount the fewest elements
 * @param maxCount the most elements; for text, the most bytes
 * @param exponent the power of ten by which a value is multiplied to give the unit
 * @param range what may be written, where that is less than the type holds
 * @param warning a value outside has the quality warning
 * @param alarm a value outside has the quality alarm
 * @param names the names of the values 0, 1, 2 ... of an enum
 * @param bits the names of the bits, from bit 0; an empty name is an unused bit
 * @param elements one field for each element, where they differ in meaning
 * @param characters whether this is an array of ASCII characters, which takes text
 */
public record DataInfo(
    DataType type,
    boolean array,
    int minCount,
    int maxCount,
    String unit,
    int exponent,
    Optional<Range> range,
    Optional<Range> warning,
    Optional<Range> alarm,
    List<String> names,
    List<String> bits,
    List<Field> elements,
    boolean characters) {
  /** The most elements of any property. */
  public static final int MAX_COUNT = 65_536;

  /** The data of a call. */
  public static final DataInfo NONE = of(DataType.NONE, false, 0, 0);

  public DataInfo {
    names = List.copyOf(names);
    bits = List.copyOf(bits);
    elements = List.copyOf(elements);
  }

  /** Data with a shape and nothing else. */
  public static DataInfo of(DataType type, boolean array, int minCount, int maxCount) {
    return new DataInfo(
        type,
        array,
        minCount,
        maxCount,
        "",
        0,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        List.of(),
        List.of(),
        List.of(),
        false);
  }

  /** The value of this shape that holds only zeros. */
  public Value zero() {
    if (type == DataType.TEXT) {
      return Value.of("");
    }
    return type.isReal() ? Value.of(new double[minCount]) : Value.of(new long[minCount]);
  }

  /** The quality that the bounds give to a value. A real that is not a number is invalid. */
  public Quality judge(Value value) {
    Quality quality = Quality.GOOD;
    if (type.isReal() || warning.isPresent() || alarm.isPresent()) {
      for (int i = 0; i < value.count(); i++) {
        double number = value.doubleAt(i);
        if (!Double.isFinite(number)) {
          return Quality.INVALID;
        } else if (alarm.isPresent() && !within(alarm.get(), number)) {
          quality = Quality.ALARM;
        } else if (warning.isPresent() && !within(warning.get(), number)) {
          quality = quality.worst(Quality.WARNING);
        }
      }
    }
    return quality;
  }

  /** Compares a RealF at its own precision, so that a bound of 0.1 admits 0.1. */
  boolean within(Range bounds, double number) {
    return type == DataType.REALF
        ? (float) number >= (float) bounds.min() && (float) number <= (float) bounds.max()
        : bounds.contains(number);
  }

  /** One element as users read and write it: an enum's name, else the shortest exact number. */
  public String format(Value value, int index) {
    if (value.kind() == Value.Kind.TEXT) {
      return value.asText();
    } else if (value.kind() == Value.Kind.REALS) {
      double real = value.doubleAt(index);
      return Numbers.format(
          type == DataType.REALF ? Double.parseDouble(Float.toString((float) real)) : real);
    }
    long number = value.longAt(index);
    return number >= 0 && number < names.size() ? names.get((int) number) : Long.toString(number);
  }
}
