package io.pult.api;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Holds the data of a write to its declaration. */
final class DataCheck {
  private DataCheck() {}

  static Value parse(String name, DataInfo data, List<String> words) {
    if (data.type() == DataType.TEXT || data.characters()) {
      return Value.of(String.join(" ", words));
    }
    checkCount(name, data, words.size());
    double[] numbers = new double[words.size()];
    Arrays.setAll(numbers, i -> parseElement(name, data, i, words.get(i)));
    return Value.of(numbers);
  }

  static Value check(String name, DataInfo data, Value value) {
    if (data.type() == DataType.TEXT) {
      return checkText(name, data, value);
    } else if (value.kind() == Value.Kind.TEXT) {
      return check(
          name,
          data,
          data.characters()
              ? pad(name, data, value.asText())
              : parse(name, data, List.of(value.asText())));
    }
    checkCount(name, data, value.count());
    for (int i = 0; i < value.count(); i++) {
      double number = value.doubleAt(i);
      if (!data.within(range(data, i), number)
          || (data.type().isInteger() && number != Math.rint(number))) {
        throw refuse(name, data, i, Numbers.format(number));
      }
    }
    if (data.type() == DataType.REALF) {
      double[] rounded = new double[value.count()];
      Arrays.setAll(rounded, i -> (float) value.doubleAt(i));
      return Value.of(rounded);
    } else if (data.type() == DataType.REALD) {
      return value.kind() == Value.Kind.REALS ? value : Value.of(value.asDoubles());
    }
    return value.kind() == Value.Kind.INTEGERS ? value : Value.of(value.asLongs());
  }

  private static double parseElement(String name, DataInfo data, int index, String word) {
    int named = Names.indexOf(names(data, index), word);
    return named >= 0
        ? named
        : Numbers.parseReal(word).orElseThrow(() -> refuse(name, data, index, Names.quote(word)));
  }

  private static Value checkText(String name, DataInfo data, Value value) {
    if (value.kind() != Value.Kind.TEXT) {
      throw ErrorCode.BAD_DATA.because(name + " takes text, not numbers");
    }
    int bytes = value.asText().getBytes(StandardCharsets.UTF_8).length;
    if (bytes > data.maxCount()) {
      throw ErrorCode.BAD_DATA.because(
          name + " takes up to " + data.maxCount() + " bytes of text, not " + bytes);
    }
    return value;
  }

  private static Value pad(String name, DataInfo data, String text) {
    Range allowed = range(data, 0);
    if (text.length() > data.maxCount() || !text.chars().allMatch(allowed::contains)) {
      throw ErrorCode.BAD_DATA.because(
          name
              + " takes up to "
              + data.maxCount()
              + " ASCII characters (codes "
              + allowed
              + "), not "
              + Names.quote(text));
    }
    return Value.of(
        (text + " ".repeat(Math.max(0, data.minCount() - text.length())))
            .chars()
            .asLongStream()
            .toArray());
  }

  private static void checkCount(String name, DataInfo data, int count) {
    if (count < data.minCount() || count > data.maxCount()) {
      String wanted =
          data.minCount() == data.maxCount()
              ? "" + data.maxCount()
              : data.minCount() + " to " + data.maxCount();
      String fields =
          data.elements().isEmpty()
              ? ""
              : data.elements().stream()
                  .map(Field::name)
                  .collect(Collectors.joining(", ", " (", ")"));
      throw ErrorCode.BAD_DATA.because(
          name
              + " takes "
              + wanted
              + (wanted.equals("1") ? " value" : " values")
              + fields
              + ", not "
              + count);
    }
  }

  private static List<String> names(DataInfo data, int index) {
    return data.elements().isEmpty() ? data.names() : data.elements().get(index).names();
  }

  private static Range range(DataInfo data, int index) {
    if (!data.elements().isEmpty()) {
      Field field = data.elements().get(index);
      return new Range((double) field.min(), (double) field.max());
    }
    return data.range().isPresent() ? data.range().get() : data.type().range();
  }

  private static PultException refuse(String name, DataInfo data, int index, String given) {
    String subject = name;
    if (!data.elements().isEmpty()) {
      subject = data.elements().get(index).name() + " of " + name;
    } else if (data.array()) {
      subject = "value " + (index + 1) + " of " + name;
    }
    Range range = range(data, index);
    List<String> names = names(data, index);
    String allowed;
    if (!names.isEmpty()) {
      allowed =
          IntStream.range(0, names.size())
              .filter(range::contains)
              .mapToObj(i -> names.get(i) + " (" + i + ")")
              .collect(Collectors.joining(", ", "one of ", ""));
    } else if (data.type().isReal() && data.range().isEmpty()) {
      allowed = "a finite number that fits a " + data.type().label();
    } else {
      allowed =
          (data.type().isInteger() ? "a whole number from " : "a number from ")
              + range
              + (data.unit().isEmpty() || data.exponent() != 0 ? "" : " " + data.unit());
    }
    return ErrorCode.BAD_DATA.because(subject + " must be " + allowed + ", not " + given);
  }
}
