package io.pult.api;

import java.util.List;
import java.util.stream.Collectors;

/** A device with every form of its properties. */
public record DeviceDescription(DeviceInfo device, List<PropertyInfo> properties) {
  public DeviceDescription {
    properties = List.copyOf(properties);
  }

  /** All forms of one property, in any case of its name; throws NO_PROPERTY if it has none. */
  public List<PropertyInfo> forms(String property) {
    List<PropertyInfo> forms =
        properties.stream().filter(form -> form.name().equalsIgnoreCase(property)).toList();
    if (forms.isEmpty()) {
      throw ErrorCode.NO_PROPERTY.because(
          device.name()
              + " has no property "
              + Names.quote(property)
              + Names.suggestion(property, properties.stream().map(PropertyInfo::name).toList()));
    }
    return forms;
  }

  /** The form that serves an action; throws NO_PROPERTY or WRONG_CLASS. */
  public PropertyInfo form(String property, Action action) {
    List<PropertyInfo> forms = forms(property);
    return forms.stream()
        .filter(form -> Action.of(form.propertyClass()) == action)
        .findFirst()
        .orElseThrow(
            () ->
                ErrorCode.WRONG_CLASS.because(
                    forms.get(0).name()
                        + " of "
                        + device.name()
                        + " takes no "
                        + Names.of(action)
                        + ", only "
                        + forms.stream()
                            .map(form -> Names.of(Action.of(form.propertyClass())))
                            .collect(Collectors.joining(" or "))));
  }
}
