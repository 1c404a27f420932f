package io.pult.runtime.internal.audit;

import io.pult.api.DataInfo;
import io.pult.api.Value;
import java.util.stream.IntStream;

/**
 * As much of a value as the log keeps.
 *
 * @param count the elements or characters of the whole value
 */
public record Excerpt(Value value, int count, DataInfo data) {
  static final int MAX_ELEMENTS = 64;
  static final int MAX_CHARACTERS = 256;

  public static Excerpt of(Value whole, DataInfo data) {
    if (whole.kind() == Value.Kind.TEXT
        || (data.characters() && whole.kind() == Value.Kind.INTEGERS)) {
      String text = whole.asText();
      return new Excerpt(Value.of(cut(text)), text.length(), data);
    } else if (whole.count() <= MAX_ELEMENTS) {
      return new Excerpt(whole, whole.count(), data);
    }
    IntStream first = IntStream.range(0, MAX_ELEMENTS);
    return new Excerpt(
        whole.kind() == Value.Kind.REALS
            ? Value.of(first.mapToDouble(whole::doubleAt).toArray())
            : Value.of(first.mapToLong(whole::longAt).toArray()),
        whole.count(),
        data);
  }

  static String cut(String text) {
    return text.length() <= MAX_CHARACTERS ? text : text.substring(0, MAX_CHARACTERS);
  }

  /** The elements or characters that are kept. */
  int kept() {
    return value.kind() == Value.Kind.TEXT ? value.asText().length() : value.count();
  }
}
