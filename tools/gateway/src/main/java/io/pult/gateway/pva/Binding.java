package io.pult.gateway.pva;

import io.pult.api.DataInfo;
import io.pult.api.DeviceDescription;
import io.pult.api.ErrorCode;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * What a PV's name stands for.
 *
 * @param shown the form that gives the PV its type: a read form, else a write form or a call
 * @param target the form that a put goes to
 */
record Binding(PvName name, PropertyInfo shown, Optional<PropertyInfo> target) {
  /** Throws NO_PROPERTY if the device has nothing of this name. */
  static Binding of(DeviceDescription device, PvName name) {
    List<PropertyInfo> forms = device.forms(name.property());
    Optional<PropertyInfo> read =
        forms.stream().filter(form -> form.propertyClass().isRead() && !name.set()).findFirst();
    Optional<PropertyInfo> write =
        forms.stream().filter(form -> !form.propertyClass().isRead()).findFirst();
    PropertyInfo shown =
        read.or(() -> write)
            .orElseThrow(
                () -> ErrorCode.NO_PROPERTY.because(name.property() + " has no write form"));
    if (name.vacc() != Selector.NO_VACC && !shown.slave()) {
      throw ErrorCode.NO_PROPERTY.because(
          name.property() + " is a master property, so its name has no accelerator");
    }
    return new Binding(name, shown, write.filter(form -> read.isEmpty() || isAlike(form, shown)));
  }

  boolean isReadable() {
    return shown.propertyClass().isRead();
  }

  boolean isCall() {
    return shown.propertyClass() == PropertyClass.N;
  }

  /** Why pvAccess cannot carry this property, if so. */
  Optional<String> obstacle() {
    if (shown.consuming()) {
      return Optional.of("a read takes its value away, and a monitor may drop updates");
    }
    return needsParameters(shown) ? Optional.of("it needs parameters") : Optional.empty();
  }

  NormativeType type() {
    return new NormativeType(
        isCall() ? NormativeType.TRIGGER : shown.data(),
        shown.description(),
        target.flatMap(form -> form.data().range()));
  }

  /** A read may know more states than can be written, such as a turnout's "unknown". */
  private static boolean hasItsNames(DataInfo in, DataInfo out) {
    return in.names().isEmpty() == out.names().isEmpty()
        && Collections.indexOfSubList(out.names(), in.names()) == 0;
  }

  private static boolean needsParameters(PropertyInfo form) {
    return form.parameters().stream().anyMatch(field -> !field.optional());
  }

  /** One PV has one type, so a put must mean what a get shows. */
  private static boolean isAlike(PropertyInfo write, PropertyInfo read) {
    DataInfo in = write.data();
    DataInfo out = read.data();
    return !needsParameters(write)
        && write.slave() == read.slave()
        && in.type() == out.type()
        && in.array() == out.array()
        && in.maxCount() == out.maxCount()
        && in.characters() == out.characters()
        && in.unit().equals(out.unit())
        && in.exponent() == out.exponent()
        && hasItsNames(in, out)
        && in.elements().equals(out.elements());
  }
}
