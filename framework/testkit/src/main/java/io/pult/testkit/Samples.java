package io.pult.testkit;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Field;
import io.pult.api.PropertyInfo;
import io.pult.api.Range;
import io.pult.api.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Data and parameters at the limits of a declaration, and just beyond them. */
final class Samples {
  private Samples() {}

  /** The least or the greatest parameters. */
  static long[] params(PropertyInfo form, boolean greatest) {
    return form.parameters().stream()
        .flatMapToLong(
            field -> LongStream.generate(greatest ? field::max : field::min).limit(field.repeat()))
        .toArray();
  }

  /** One parameter too many, and for each field one below and one above its range. */
  static List<long[]> badParams(PropertyInfo form) {
    long[] good = params(form, false);
    List<long[]> bad = new ArrayList<>();
    bad.add(Arrays.copyOf(good, good.length + 1));
    int index = 0;
    for (Field field : form.parameters()) {
      for (long beyond : List.of(field.min() - 1, field.max() + 1)) {
        long[] params = good.clone();
        params[index] = beyond;
        bad.add(params);
      }
      index += field.repeat();
    }
    return bad;
  }

  /** The shortest data with the least values, or the longest with the greatest. */
  static Value data(DataInfo data, boolean greatest) {
    if (data.type() == DataType.TEXT) {
      return Value.of("x".repeat(greatest ? data.maxCount() : 0));
    }
    return value(data, limits(data, greatest ? data.maxCount() : data.minCount(), greatest));
  }

  static List<Value> badData(DataInfo data) {
    if (data.type() == DataType.TEXT) {
      return List.of(Value.of("x".repeat(data.maxCount() + 1)));
    }
    List<Value> bad = new ArrayList<>();
    bad.add(value(data, limits(data, data.maxCount() + 1, false)));
    if (data.minCount() > 0) {
      bad.add(value(data, limits(data, data.minCount() - 1, false)));
    }
    for (int index = 0; index < Math.max(1, data.elements().size()); index++) {
      Range range = range(data, index);
      double margin = data.type().isReal() ? 1 + Math.max(-range.min(), range.max()) / 100 : 1;
      List<Double> beyond = new ArrayList<>(List.of(range.min() - margin, range.max() + margin));
      if (data.type().isReal()) {
        beyond.add(Double.NaN);
      }
      for (double number : beyond) {
        double[] numbers = limits(data, data.maxCount(), false);
        numbers[index] = number;
        bad.add(value(data, numbers));
      }
    }
    return bad;
  }

  private static double[] limits(DataInfo data, int count, boolean greatest) {
    return IntStream.range(0, count)
        .mapToObj(index -> range(data, index))
        .mapToDouble(greatest ? Range::max : Range::min)
        .toArray();
  }

  private static Range range(DataInfo data, int index) {
    if (index < data.elements().size()) {
      Field field = data.elements().get(index);
      return new Range((double) field.min(), (double) field.max());
    }
    return data.range().orElse(data.type().range());
  }

  private static Value value(DataInfo data, double[] numbers) {
    return data.type().isReal() ? Value.of(numbers) : Value.of(Value.of(numbers).asLongs());
  }
}
