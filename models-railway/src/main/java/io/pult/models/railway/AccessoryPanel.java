package io.pult.models.railway;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.models.railway.internal.sim.SimulatedAccessory;

/** The panels of a simulated turnout and uncoupler. */
final class AccessoryPanel implements DeviceModel<SimulatedAccessory> {
  static final AccessoryPanel TURNOUT = new AccessoryPanel(Turnout.NAME);
  static final AccessoryPanel UNCOUPLER = new AccessoryPanel(Uncoupler.NAME);

  static final Property<Boolean> COIL = Property.flag("COIL").describe("Whether a coil is on");
  static final Property<Integer> PULSES =
      Property.integer32("PULSES").describe("How often a coil has been switched on");
  static final Property<Integer> LONGEST =
      Property.integer32("LONGEST").unit("ms").describe("The longest pulse that has ended");

  private final String model;

  private AccessoryPanel(String model) {
    this.model = model;
  }

  @Override
  public void define(Model<SimulatedAccessory> panel) {
    panel.name(model + "_SIM");
    panel.describe("The simulated accessory decoder");
    Panels.gauge(panel, COIL, SimulatedAccessory::isCoilOn);
    Panels.gauge(panel, PULSES, SimulatedAccessory::pulses);
    Panels.gauge(
        panel,
        LONGEST,
        accessory -> (int) Math.min(accessory.longestPulse().toMillis(), Integer.MAX_VALUE));
    if (model.equals(Turnout.NAME)) {
      panel.query(
          Turnout.POSITION.describe("Where it stands"),
          device ->
              device.link().output().stream()
                  .mapToObj(output -> Turnout.Position.of(device, output))
                  .findFirst()
                  .orElse(Turnout.Position.UNKNOWN));
      panel.command(
          Turnout.THROW.describe("Throws it from the handset"),
          (device, setting) ->
              device.link().throwTo(setting.output(device.option(Turnout.STRAIGHT_OUTPUT))));
    }
  }
}
