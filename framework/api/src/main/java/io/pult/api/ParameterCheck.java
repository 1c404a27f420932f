package io.pult.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Holds the parameters of a request to their declaration. */
final class ParameterCheck {
  private static final int[] NONE = {};

  private ParameterCheck() {}

  static List<Long> parse(String name, List<Field> declared, List<String> words) {
    List<Field> fields = spread(name, declared, words.size());
    List<Long> params = new ArrayList<>();
    for (String word : words) {
      Field field = fields.get(params.size());
      int named = Names.indexOf(field.names(), word);
      params.add(
          named >= 0
              ? named
              : Numbers.parseInteger(word)
                  .orElseThrow(() -> refuse(name, field, Names.quote(word))));
    }
    check(name, declared, params);
    return params;
  }

  static int[] check(String name, List<Field> declared, List<Long> params) {
    if (declared.isEmpty() && params.isEmpty()) {
      return NONE;
    }
    List<Field> fields = spread(name, declared, params.size());
    int[] checked = new int[fields.size()];
    for (int i = 0; i < checked.length; i++) {
      Field field = fields.get(i);
      long param = i < params.size() ? params.get(i) : field.min();
      if (param < field.min() || param > field.max()) {
        throw refuse(name, field, Long.toString(param));
      }
      checked[i] = (int) param;
    }
    return checked;
  }

  /** One field for each position, once the number of parameters is known to be right. */
  private static List<Field> spread(String name, List<Field> declared, int given) {
    List<Field> fields = new ArrayList<>();
    int required = 0;
    for (Field field : declared) {
      fields.addAll(Collections.nCopies(field.repeat(), field));
      required = field.optional() ? required : fields.size();
    }
    if (given < required || given > fields.size()) {
      String count = required == fields.size() ? "" + required : required + " to " + fields.size();
      String wanted =
          declared.isEmpty()
              ? "no parameters"
              : count
                  + (count.equals("1") ? " parameter" : " parameters")
                  + declared.stream()
                      .map(field -> field.name() + ": " + field.allowed())
                      .collect(Collectors.joining("; ", " [", "]"));
      throw ErrorCode.BAD_PARAMETER.because(name + " takes " + wanted + ", not " + given);
    }
    return fields;
  }

  private static PultException refuse(String name, Field field, String given) {
    return ErrorCode.BAD_PARAMETER.because(
        "parameter "
            + field.name()
            + " of "
            + name
            + " must be "
            + field.allowed()
            + ", not "
            + given);
  }
}
