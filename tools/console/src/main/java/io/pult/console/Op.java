package io.pult.console;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** What a client can ask, each with the keys that it takes beside {@code op} and {@code id}. */
enum Op {
  HELLO("client", "token"),
  HEARTBEAT,
  CANCEL,
  CREDIT("count"),
  LIST,
  DESCRIBE("device"),
  REPORT("device"),
  ERRORS,
  READ("device", "property", "params", "vacc", "timeout"),
  WRITE("device", "property", "params", "vacc", "timeout", "value"),
  CALL("device", "property", "params", "vacc", "timeout"),
  SUBSCRIBE("device", "property", "params", "vacc", "every", "event", "interrupt", "credit"),
  HISTORY("device", "property", "params", "vacc", "since", "until", "limit", "continued"),
  TRACE("link", "credit"),
  DEVICES;

  private final String keys;

  Op(String... keys) {
    this.keys = String.join(", ", keys);
  }

  static Op named(String name) {
    List<String> names = Arrays.stream(values()).map(Names::of).toList();
    int index = names.indexOf(name);
    if (index < 0) {
      throw ErrorCode.BAD_PARAMETER.because(
          "there is no op " + Names.quote(name) + "; there are " + String.join(", ", names));
    }
    return values()[index];
  }

  /** A misspelt key must not pass: without its vacc or params, a request means something else. */
  void checkKeys(Set<String> given) {
    List<String> known = keys.isEmpty() ? List.of() : List.of(keys.split(", ", -1));
    for (String key : given) {
      if (!known.contains(key) && !key.equals("op") && !key.equals("id")) {
        throw ErrorCode.BAD_PARAMETER.because(
            Names.of(this) + " takes no " + Names.quote(key) + Names.suggestion(key, known));
      }
    }
  }
}
