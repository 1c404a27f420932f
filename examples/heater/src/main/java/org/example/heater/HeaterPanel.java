package org.example.heater;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;

/** What a hand can do to the simulated hardware. Clients see it as the device NAME_SIM. */
final class HeaterPanel implements DeviceModel<SimulatedHeater> {
  static final Property<Boolean> CARD =
      Property.flag("CARD").describe("Whether the card's bus cable is plugged in");

  @Override
  public void define(Model<SimulatedHeater> model) {
    model.name("HEATER_SIM");
    model.describe("The front panel of the simulator");
    model.query(CARD, panel -> panel.link().slot.isConnected());
    model.command(CARD, (panel, plugged) -> panel.link().slot.connect(plugged));
  }
}
