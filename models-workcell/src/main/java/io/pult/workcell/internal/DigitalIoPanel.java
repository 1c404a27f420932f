package io.pult.workcell.internal;

import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.workcell.internal.sim.SimulatedIo;

/** The front panel of a simulated I/O station. */
final class DigitalIoPanel extends StationPanel<SimulatedIo> {
  @Override
  void declare(Model<SimulatedIo> panel) {
    panel.name("DIGITALIO_SIM");
    panel.describe("The front panel of a simulated I/O station");
    control(panel, DigitalIoModel.INPUTS, (station, levels) -> station.inputs(levels));
    control(panel, DigitalIoModel.HARDSAFEVALUE, (station, value) -> station.hardwareSafe(value));
    panel.reading(DigitalIoModel.OUTPUTS);
    panel.reading(DigitalIoModel.SAFEVALUE);
  }

  @Override
  void show(Device<SimulatedIo> panel) {
    SimulatedIo station = panel.link();
    panel.set(DigitalIoModel.INPUTS, station.inputs());
    panel.set(DigitalIoModel.OUTPUTS, station.outputs());
    panel.set(DigitalIoModel.SAFEVALUE, station.softwareSafe());
    panel.set(DigitalIoModel.HARDSAFEVALUE, station.hardwareSafe());
  }
}
