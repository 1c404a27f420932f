package io.pult.models.railway;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.models.railway.internal.sim.SimulatedLoco;

/** The simulated loco: reads give what the station has, and writes come from the handset. */
final class LocoPanel implements DeviceModel<SimulatedLoco> {
  static final Property<Boolean> MOVING =
      Property.flag("MOVING").describe("Whether it has a speed and the layout is running");

  @Override
  public void define(Model<SimulatedLoco> panel) {
    panel.name("LOCO_SIM");
    panel.describe("The simulated loco, and the handset that can take it");
    Panels.control(
        panel,
        Loco.SPEED.describe("The station's speed step; a write is the handset's"),
        SimulatedLoco::step,
        SimulatedLoco::setStep);
    Panels.control(
        panel,
        Loco.DIRECTION,
        loco -> Loco.Direction.of(loco.isForward()),
        (loco, direction) -> loco.setForward(direction == Loco.Direction.FORWARD));
    Panels.control(panel, Loco.FUNCTIONS, SimulatedLoco::functions, SimulatedLoco::setFunctions);
    Panels.gauge(panel, MOVING, SimulatedLoco::isMoving);
    panel.query(
        Loco.CV.describe("A configuration variable as it was written on the main track"),
        device -> device.link().cv(device.param(0)));
  }
}
