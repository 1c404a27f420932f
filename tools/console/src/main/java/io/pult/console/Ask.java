package io.pult.console;

import io.pult.api.Action;
import io.pult.api.Clock;
import io.pult.api.DataType;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Value;
import io.pult.api.history.HistoryQuery;
import io.pult.json.internal.Spans;
import io.pult.runtime.Endpoint;
import io.pult.runtime.Session;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One request, from a WebSocket message or from an HTTP route. Each getter checks what it gives.
 */
final class Ask {
  /** Less than the protocol allows, since a page becomes text on a network thread. */
  private static final int MAX_PAGE = 2000;

  final Op op;
  private final Map<?, ?> fields;
  private final long arrivalNanos = Clock.SYSTEM.nanos();

  Ask(Op op, Map<?, ?> fields) {
    op.checkKeys(fields.keySet().stream().map(String::valueOf).collect(Collectors.toSet()));
    this.op = op;
    this.fields = fields;
  }

  boolean has(String key) {
    return fields.containsKey(key);
  }

  String text(String key) {
    if (fields.get(key) instanceof String text) {
      return text;
    }
    throw ErrorCode.BAD_PARAMETER.because(Names.of(op) + " needs " + key + ", as a text");
  }

  String text(String key, String otherwise) {
    return has(key) ? text(key) : otherwise;
  }

  int integer(String key, int min, int max) {
    String word = has(key) ? word(fields.get(key)) : "";
    OptionalLong number = Numbers.parseInteger(word);
    if (number.isEmpty() || number.getAsLong() < min || number.getAsLong() > max) {
      throw ErrorCode.BAD_PARAMETER.because(
          key
              + " must be a whole number from "
              + min
              + " to "
              + max
              + ", not "
              + Names.quote(word));
    }
    return (int) number.getAsLong();
  }

  Endpoint endpoint(Session session, Action action) {
    return session.catalog().endpoint(action, text("device"), text("property"));
  }

  Selector selector(PropertyInfo info) {
    return new Selector(
        info.parseParams(has("params") ? words(fields.get("params")) : List.of()),
        has("vacc") ? integer("vacc", 0, Selector.VACCS - 1) : Selector.NO_VACC);
  }

  /** The data of a write. The session checks it against the declaration. */
  Value value(PropertyInfo info) {
    Object given = fields.get("value");
    if (given == null) {
      throw ErrorCode.BAD_DATA.because("a write needs a value");
    } else if (given instanceof String text) {
      return Value.of(text);
    }
    List<?> items = given instanceof List<?> list ? list : List.of(given);
    if (items.stream().allMatch(Double.class::isInstance)) {
      return Value.of(items.stream().mapToDouble(Double.class::cast).toArray());
    } else if (info.data().type() == DataType.TEXT || info.data().characters()) {
      throw ErrorCode.BAD_DATA.because(info.name() + " takes one text");
    }
    return info.parse(words(items));
  }

  /** What waiting for its turn has left of its time; throws TIMEOUT if nothing. */
  long timeLeft(Endpoint endpoint, Action action) {
    long timeout = has("timeout") ? duration("timeout").toNanos() : endpoint.timeoutNanos(action);
    long left = timeout - (Clock.SYSTEM.nanos() - arrivalNanos);
    if (left <= 0) {
      throw ErrorCode.TIMEOUT.because(
          endpoint + " was not begun, since its deadline passed on the way");
    }
    return left;
  }

  HistoryQuery span(Clock clock) {
    HistoryQuery query =
        Spans.parse(
                text("since", "1h"),
                has("until") ? Optional.of(text("until")) : Optional.empty(),
                clock)
            .withLimit(has("limit") ? integer("limit", 1, MAX_PAGE) : MAX_PAGE);
    return has("continued") && integer("continued", 0, 1) == 1
        ? query.from(query.sinceMicros())
        : query;
  }

  Trigger trigger() {
    boolean interrupt = has("interrupt") && integer("interrupt", 0, 1) == 1;
    if (Stream.of(has("every"), has("event"), interrupt).filter(given -> given).count() > 1) {
      throw ErrorCode.BAD_PARAMETER.because(
          "a subscription takes only one of every, event and interrupt");
    } else if (has("every")) {
      return Trigger.every(duration("every"));
    } else if (has("event")) {
      return Trigger.onEvent(integer("event", 0, 255));
    }
    return interrupt ? Trigger.ON_INTERRUPT : Trigger.ON_CHANGE;
  }

  private Duration duration(String key) {
    String word = word(fields.get(key));
    return Numbers.parseDuration(word)
        .filter(time -> !time.isZero())
        .orElseThrow(
            () ->
                ErrorCode.BAD_PARAMETER.because(
                    key
                        + " must be a time above zero with its unit, such as 100ms or 2s, not "
                        + Names.quote(word)));
  }

  private static List<String> words(@Nullable Object given) {
    return given instanceof List<?> items
        ? items.stream().map(Ask::word).toList()
        : List.of(word(given));
  }

  /** As a user would have typed it, so that the declaration's own parser can judge it. */
  private static String word(@Nullable Object given) {
    if (given instanceof Boolean flag) {
      return flag ? "1" : "0";
    }
    return given instanceof Double number ? Numbers.format(number) : String.valueOf(given);
  }
}
