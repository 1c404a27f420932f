package io.pult.testkit;

import io.pult.api.Action;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceState;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.runtime.ModelType;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A device under contract, with the ways to ask it anything. */
record Subject(TestController pult, TestDevice device, ModelType model) {
  static final Set<String> MANDATORY =
      Set.of(
          "POWER",
          "STATUS",
          "INIT",
          "RESET",
          "VERSION",
          "INFOSTAT",
          "ACTIV",
          "COPYSET",
          "EQMERROR");

  String name() {
    return device.name();
  }

  List<PropertyInfo> forms() {
    return device.describe().properties();
  }

  /** The model's own forms. */
  Stream<PropertyInfo> own() {
    return forms().stream().filter(form -> !MANDATORY.contains(form.name()));
  }

  /** The read forms that tell of the hardware, and that a read does not change. */
  List<PropertyInfo> readings() {
    return forms().stream()
        .filter(form -> form.propertyClass().isRead() && !form.consuming())
        .filter(
            form ->
                model.isReading(form.name()) || device.describe().forms(form.name()).size() == 1)
        .toList();
  }

  /** The device, with accelerator 0 and the form's least parameters. */
  TestDevice select(PropertyInfo form) {
    return device.vacc(0).params(Samples.params(form, false));
  }

  /** Reads a form; empty if that is refused. */
  Optional<Reading> read(PropertyInfo form) {
    try {
      return Optional.of(select(form).read(form.name()));
    } catch (PultException refusal) {
      return Optional.empty();
    }
  }

  boolean isValid(PropertyInfo form) {
    return read(form).filter(reading -> reading.quality().isValid()).isPresent();
  }

  /** Makes the request of a form, and returns its failure if it has one. */
  Optional<PultException> ask(PropertyInfo form, long[] params, Value data) {
    TestDevice selected = device.vacc(0).params(params);
    try {
      switch (Action.of(form.propertyClass())) {
        case READ -> selected.read(form.name());
        case WRITE -> selected.write(form.name(), data);
        case CALL -> selected.call(form.name());
      }
      return Optional.empty();
    } catch (PultException failure) {
      return Optional.of(failure);
    }
  }

  /** Its state and current errors, for a message. */
  String condition() {
    return name()
        + " is "
        + Names.of(device.state())
        + (device.isOnline() ? "" : " and offline")
        + ", with the errors "
        + device.report().errors().stream().map(DeviceReport.ErrorEntry::text).toList();
  }

  boolean isWell() {
    return device.isOnline()
        && device.state() != DeviceState.ERROR
        && device.state() != DeviceState.NOT_SET;
  }

  String label(PropertyInfo form) {
    return form.name() + " (" + form.propertyClass() + ") of " + name();
  }
}
