package org.example.magnet;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;

/** The front panel of a simulated supply. */
final class MagnetPanel implements DeviceModel<SimulatedSupply> {
  private static final Property<Float> OUTPUT =
      Property.realF("OUTPUT").unit("A").describe("The current through the coil at this moment");
  private static final Property<Float> OFFSET =
      Property.realF("OFFSET").unit("A").range(-500, 500).describe("What the output is off by");
  private static final Property<Boolean> INTERLOCK =
      Property.flag("INTERLOCK").describe("Whether the cause of an interlock is present");
  private static final Property<Boolean> CARD =
      Property.flag("CARD").describe("Whether the card's bus cable is plugged in");
  private static final Property<Boolean> BUS =
      Property.flag("BUS").describe("Whether the controller reaches the MIL bus at all");

  @Override
  public void define(Model<SimulatedSupply> model) {
    model.name("MAGNET_SIM");
    model.describe("The front panel of a simulated magnet power supply");
    model.query(OUTPUT, panel -> panel.link().output() / 100f);
    model.query(OFFSET, panel -> panel.link().offset / 100f);
    model.command(OFFSET, (panel, amperes) -> panel.link().offset = Math.round(amperes * 100));
    model.query(INTERLOCK, panel -> panel.link().hasInterlockCause());
    model.command(INTERLOCK, (panel, present) -> panel.link().setInterlockCause(present));
    model.query(CARD, panel -> panel.link().slot.isConnected());
    model.command(CARD, (panel, plugged) -> panel.link().slot.connect(plugged));
    model.query(BUS, panel -> panel.link().bus.isConnected());
    model.command(BUS, (panel, up) -> panel.link().bus.connect(up));
  }
}
