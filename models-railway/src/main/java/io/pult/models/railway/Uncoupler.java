package io.pult.models.railway;

import io.pult.api.config.Option;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.models.railway.internal.driver.Accessories;
import io.pult.models.railway.internal.driver.Coil;
import io.pult.models.railway.internal.driver.Railway;
import java.io.IOException;
import java.time.Duration;

/** An uncoupling ramp, which rises on a pulse and sinks by itself. */
public final class Uncoupler implements DeviceModel<Railway> {
  static final String NAME = "UNCOUPLER";

  static final Option<Integer> OUTPUT =
      Option.integer("output", 0, 1).orElse(0).describe("The decoder output that raises it");
  static final Option<Duration> PULSE = Turnout.pulse(Duration.ofMillis(500));

  static final Property<Void> RAISE =
      Property.call("RAISE").describe("Raises it; confirmed once the coil is off again");

  @Override
  public void define(Model<Railway> model) {
    model.name(NAME);
    model.number(43);
    model.describe("An uncoupler on an XpressNet layout");
    model.address(Turnout.ADDRESSES);
    model.options(OUTPUT, PULSE);
    model.call(RAISE, Uncoupler::raise).timeout(XpressNet.LONG_TIMEOUT);
    model.simulator(Simulation.class, Simulation::accessory, AccessoryPanel.UNCOUPLER);
  }

  private static void raise(Device<Railway> device) throws IOException {
    Coil coil =
        new Coil(
            device.link().accessory(device.address()), device.option(OUTPUT), device.option(PULSE));
    Accessories.raise(device.link(), coil).run(device, done -> {});
  }
}
