package io.pult.proto.internal;

/** Maps between the schema's enums and the API's, whose constants have the same names. */
final class Enums {
  private Enums() {}

  /** The fallback stands for a constant that only the other side knows. */
  static <E extends Enum<E>> E byName(Enum<?> constant, E fallback) {
    try {
      return Enum.valueOf(fallback.getDeclaringClass(), constant.name());
    } catch (IllegalArgumentException e) {
      return fallback;
    }
  }
}
