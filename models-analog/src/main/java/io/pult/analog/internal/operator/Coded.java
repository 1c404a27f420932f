package io.pult.analog.internal.operator;

import java.util.Arrays;
import java.util.Optional;

/** An enum constant that has a number on the wire. */
public interface Coded {
  int code();

  static <E extends Enum<E> & Coded> Optional<E> find(Class<E> type, int code) {
    return Arrays.stream(type.getEnumConstants()).filter(each -> each.code() == code).findFirst();
  }
}
