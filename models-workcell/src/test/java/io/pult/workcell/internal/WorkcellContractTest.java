package io.pult.workcell.internal;

import io.pult.testkit.ModelContract;
import io.pult.testkit.TestController;

class WorkcellContractTest extends ModelContract {
  WorkcellContractTest() {
    super(
        TestController.setup()
            .link("memory", "sim:workcell")
            .device("MEM1", new MemoryModel(), 0)
            .link("stations", "sim:workcell")
            .device("TERM1", new TerminalModel(), 0)
            .device("XY1", new XyTableModel(), 11)
            .link("io", "sim:workcell")
            .device("DIO1", new DigitalIoModel(), 20));
  }
}
