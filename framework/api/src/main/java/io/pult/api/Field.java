package io.pult.api;

import java.util.List;

/**
 * A named integer: a parameter of a property, or one element of a short array.
 *
 * @param names the names of the values 0, 1, 2 ...; empty if they have none
 * @param repeat how many parameters in a row this field stands for
 * @param optional whether a request may leave it out, in which case it is {@code min}
 */
public record Field(
    String name,
    DataType type,
    long min,
    long max,
    List<String> names,
    int repeat,
    boolean optional) {
  public Field {
    names = List.copyOf(names);
    if (!type.isInteger()
        || min > max
        || repeat < 1
        || !type.range().contains((double) min)
        || !type.range().contains((double) max)) {
      throw new IllegalArgumentException(
          "field " + name + ": " + min + " to " + max + " is no range of " + type.label());
    }
  }

  /** A BitSet16 if the range fits one, else an Integer32. */
  public static Field of(String name, int min, int max) {
    return new Field(
        name,
        min >= 0 && max <= 0xFFFF ? DataType.BITSET16 : DataType.INTEGER32,
        min,
        max,
        List.of(),
        1,
        false);
  }

  /** A field whose values 0, 1, 2 ... have names. */
  public static Field named(String name, String... names) {
    return new Field(name, DataType.BITSET16, 0, names.length - 1L, List.of(names), 1, false);
  }

  public Field as(DataType changed) {
    return new Field(name, changed, min, max, names, repeat, optional);
  }

  public Field times(int count) {
    return new Field(name, type, min, max, names, count, optional);
  }

  public Field orLeftOut() {
    return new Field(name, type, min, max, names, repeat, true);
  }

  /** What is allowed, in words. */
  public String allowed() {
    return min + " to " + max + (names.isEmpty() ? "" : " (" + String.join(", ", names) + ")");
  }
}
