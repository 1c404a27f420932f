package io.pult.models.railway;

import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.models.railway.internal.driver.RailOptions;
import io.pult.models.railway.internal.sim.SimulatedAccessory;
import io.pult.models.railway.internal.sim.SimulatedInterface;
import io.pult.models.railway.internal.sim.SimulatedLoco;

/** What is behind a {@code sim:xpressnet} link. */
record Simulation(SimulatedInterface hardware, LinkSpec link) {
  SimulatedLoco loco(DeviceSpec device) {
    return hardware
        .station()
        .loco(device.address().orElseThrow())
        .with(Loco.steps(device.options()));
  }

  SimulatedAccessory accessory(DeviceSpec device) {
    return hardware
        .station()
        .accessory(RailOptions.accessory(link, device.address().orElseThrow()));
  }
}
