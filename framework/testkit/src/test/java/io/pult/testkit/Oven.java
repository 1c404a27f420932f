package io.pult.testkit;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.links.stream.Instrument;
import java.time.Duration;

/** A model on lines of text. */
record Oven(String question) implements DeviceModel<Instrument> {
  static final Property<Double> ACTUAL = Property.realD("ACTUAL").describe("The temperature");
  static final Property<Integer> TARGET = Property.integer16("TARGET").describe("The set point");

  @Override
  public void define(Model<Instrument> model) {
    model.name("OVEN");
    model.describe("An oven");
    model.reading(ACTUAL, Duration.ofSeconds(1), device -> device.link().askNumber(question));
    model.setting(TARGET, (device, degrees) -> device.link().ask("SET " + degrees));
  }
}
