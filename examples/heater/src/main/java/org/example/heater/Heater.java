package org.example.heater;

import static io.pult.api.model.Property.realF;
import static java.time.Duration.ofMillis;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.links.mil.MilLink;
import io.pult.links.mil.SimulatedMilBus;

public final class Heater implements DeviceModel<MilLink> {
  private static final int PURGE = 0x02;
  private static final int SET_POINT = 0x06;
  private static final int SENSOR = 0x81;
  static final Property<Float> TARGET =
      realF("TARGET").unit("K").range(0, 400).slave().describe("The temperature to hold");
  static final Property<Float> ACTUAL = realF("ACTUAL").unit("K").describe("The temperature now");

  @Override
  public void define(Model<MilLink> model) {
    model.name("HEATER");
    model.describe("A heater whose card counts in tenths of a kelvin");
    model.setting(TARGET, (device, k) -> device.link().write(SET_POINT, Math.round(k * 10)));
    model.reading(ACTUAL, ofMillis(500), device -> device.link().read(SENSOR) / 10f);
    model.call("PURGE", device -> device.link().function(PURGE)).describe("Cools with room air");
    model.simulator(SimulatedMilBus.class, SimulatedHeater::new, new HeaterPanel());
  }
}
