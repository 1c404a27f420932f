package io.pult.api;

import java.util.List;

/**
 * One form of a property, as its model declared it. A name has a read form, a write form, both, or
 * is a call.
 *
 * @param slave whether it has a value for each virtual accelerator
 * @param consuming whether a read takes the value away, as with knob increments
 */
public record PropertyInfo(
    String name,
    PropertyClass propertyClass,
    boolean slave,
    List<Field> parameters,
    DataInfo data,
    boolean consuming,
    Restore restore,
    String description) {
  public PropertyInfo {
    parameters = List.copyOf(parameters);
  }

  /**
   * Checks data against the declaration and brings it to the declared type. An enum takes its name,
   * a character array takes text, and a real takes an integer.
   *
   * @throws PultException BAD_DATA, with what is allowed
   */
  public Value check(Value value) {
    return DataCheck.check(name, data, value);
  }

  /**
   * Reads data from words as a user typed them, and checks it.
   *
   * @throws PultException BAD_DATA, with what is allowed
   */
  public Value parse(List<String> words) {
    return check(DataCheck.parse(name, data, words));
  }

  /**
   * Checks parameters, and returns them with those that were left out filled in.
   *
   * @throws PultException BAD_PARAMETER, with what is allowed
   */
  public int[] checkParams(List<Long> params) {
    return ParameterCheck.check(name, parameters, params);
  }

  /**
   * Reads parameters from numbers or names as a user typed them, and checks them.
   *
   * @throws PultException BAD_PARAMETER, with what is allowed
   */
  public List<Long> parseParams(List<String> words) {
    return ParameterCheck.parse(name, parameters, words);
  }
}
