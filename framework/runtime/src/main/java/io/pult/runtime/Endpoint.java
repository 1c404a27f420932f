package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.PropertyInfo;
import io.pult.runtime.internal.model.Form;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One property of one device, with its names resolved. Keep it, and later requests look nothing up.
 */
public final class Endpoint {
  final Unit unit;
  private final String property;
  private final Map<Action, Form> forms;
  private final Map<Action, PropertyInfo> infos = new EnumMap<>(Action.class);

  Endpoint(Unit unit, String property, Map<Action, Form> forms) {
    this.unit = unit;
    this.property = property;
    this.forms = forms;
    forms.forEach((action, form) -> infos.put(action, unit.info(form)));
  }

  public String device() {
    return unit.name();
  }

  public String property() {
    return property;
  }

  /** The declaration of one form; throws WRONG_CLASS if the property has no such form. */
  public PropertyInfo info(Action action) {
    PropertyInfo info = infos.get(action);
    return info != null ? info : unit.describe().form(property, action);
  }

  /** The time that a request has if it names none; throws WRONG_CLASS as {@link #info} does. */
  public long timeoutNanos(Action action) {
    info(action);
    return form(action).timeoutNanos();
  }

  @Nullable Form formIfAny(Action action) {
    return forms.get(action);
  }

  /** Only after {@link #info} has returned. */
  Form form(Action action) {
    return Objects.requireNonNull(forms.get(action));
  }

  @Override
  public String toString() {
    return property + " of " + unit.name();
  }
}
