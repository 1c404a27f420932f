package io.pult.workcell.internal;

import io.pult.api.ErrorCode;
import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.workcell.internal.bus.Memory;
import io.pult.workcell.internal.sim.SimulatedMemory;

/** The front panel of a simulated memory station. */
final class MemoryPanel extends StationPanel<SimulatedMemory> {
  private static final Property<int[]> CELLS =
      Property.bitSet16s("CELLS", Memory.CELLS).describe("What the cells hold");
  private static final Property<Integer> CELL =
      Property.bitSet16("CELL")
          .params(MemoryModel.ADDRESS)
          .describe("One cell, as the station itself reads and writes it");

  @Override
  void declare(Model<SimulatedMemory> panel) {
    panel.name("MEMORY_SIM");
    panel.describe("The front panel of a simulated memory station");
    panel.reading(CELLS);
    panel.query(CELL, device -> device.link().cells()[device.param(0)]);
    panel.command(
        CELL,
        (device, value) -> {
          int max = device.link().largest();
          if (value > max) {
            throw ErrorCode.BAD_DATA.because(
                "CELL must be a whole number from 0 to " + max + ", not " + value);
          }
          device.link().store(device.param(0), value);
          show(device);
        });
  }

  @Override
  void show(Device<SimulatedMemory> panel) {
    panel.set(CELLS, panel.link().cells());
  }
}
