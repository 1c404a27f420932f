package org.example.magnet;

import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Option;
import io.pult.api.model.Model;
import io.pult.api.model.Property;

/** The limits and bounds that each magnet gets from the configuration. */
final class Limits {
  static final Option<Double> MIN = amperes("min-current", 0, "The lowest set current");
  static final Option<Double> MAX = amperes("max-current", 500, "The highest set current");
  static final Option<Double> WARNING_BELOW =
      amperes("warning-below", 0, "A lower actual current has the quality warning");
  static final Option<Double> WARNING_ABOVE =
      amperes(
          "warning-above", Supply.FULL_SCALE, "A higher actual current has the quality warning");
  static final Option<Double> ALARM_BELOW =
      amperes("alarm-below", 0, "A lower actual current has the quality alarm");
  static final Option<Double> ALARM_ABOVE =
      amperes("alarm-above", Supply.FULL_SCALE, "A higher actual current has the quality alarm");

  private Limits() {}

  static void declare(Model<?> model, Property<Float> set, Property<Float> actual) {
    model.options(MIN, MAX, WARNING_BELOW, WARNING_ABOVE, ALARM_BELOW, ALARM_ABOVE);
    model.validate(
        device -> {
          requireOrder(device, MIN, MAX);
          requireOrder(device, WARNING_BELOW, WARNING_ABOVE);
          requireOrder(device, ALARM_BELOW, ALARM_ABOVE);
        });
    model.refine(
        set,
        (device, property) ->
            property
                .range(device.option(MIN), device.option(MAX))
                .initial(device.option(MIN).floatValue()));
    model.refine(
        actual,
        (device, property) ->
            property
                .warning(device.option(WARNING_BELOW), device.option(WARNING_ABOVE))
                .alarm(device.option(ALARM_BELOW), device.option(ALARM_ABOVE)));
  }

  private static void requireOrder(DeviceSpec device, Option<Double> low, Option<Double> high) {
    if (device.option(low) > device.option(high)) {
      throw new IllegalArgumentException(low.key() + " must not be greater than " + high.key());
    }
  }

  private static Option<Double> amperes(String key, double fallback, String description) {
    return Option.real(key, 0, Supply.FULL_SCALE).orElse(fallback).describe(description + ", in A");
  }
}
