package io.pult.runtime.internal.audit;

import io.pult.api.Selector;
import org.jspecify.annotations.Nullable;

/**
 * Something for the log.
 *
 * @param action write or call; for a refusal also read, subscribe, describe, inspect, trace or
 *     login
 * @param outcome ok, superseded, or the name of an error
 */
public record AuditEvent(
    long timeMicros,
    Actor actor,
    String action,
    String device,
    String property,
    Selector selector,
    @Nullable Excerpt before,
    @Nullable Excerpt after,
    String outcome,
    String message) {
  private static final int MAX_PARAMS = 16;
  private static final int FIXED_BYTES = 400;

  /** A refused request may hold anything, so all that a client chose is cut to size. */
  public AuditEvent {
    device = Excerpt.cut(device);
    property = Excerpt.cut(property);
    message = Excerpt.cut(message);
    if (selector.params().size() > MAX_PARAMS) {
      selector = new Selector(selector.params().subList(0, MAX_PARAMS), selector.vacc());
    }
  }

  /** About the memory that it takes. */
  int bytes() {
    return FIXED_BYTES
        + 2 * (device.length() + property.length() + message.length())
        + 8 * (kept(before) + kept(after));
  }

  private static int kept(@Nullable Excerpt excerpt) {
    return excerpt == null ? 0 : excerpt.kept();
  }
}
