package io.pult.api.history;

import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import java.util.Arrays;

/**
 * What has a history: one value of one property.
 *
 * @param selector all of its parameters, and an accelerator only if it is a slave
 */
public record Series(String device, String property, Selector selector) {
  /** The series that a read with this selector means; throws BAD_PARAMETER. */
  public static Series of(String device, PropertyInfo form, Selector selector) {
    return new Series(
        Names.upper(device),
        form.name(),
        new Selector(
            Arrays.stream(form.checkParams(selector.params())).asLongStream().boxed().toList(),
            form.slave() ? Math.max(0, selector.vacc()) : Selector.NO_VACC));
  }

  @Override
  public String toString() {
    return property
        + (selector.params().isEmpty() ? "" : " " + selector.params())
        + " of "
        + device
        + (selector.vacc() == Selector.NO_VACC ? "" : " for accelerator " + selector.vacc());
  }
}
