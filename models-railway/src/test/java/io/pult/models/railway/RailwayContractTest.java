package io.pult.models.railway;

import io.pult.testkit.ModelContract;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSetup;

class RailwayContractTest extends ModelContract {
  RailwayContractTest() {
    super(layout());
  }

  static TestSetup layout() {
    return TestController.setup()
        .device("RAIL", new XpressNet())
        .device("LOK1", new Loco(), 1)
        .device("W1", new Turnout(), 4)
        .device("EK1", new Uncoupler(), 7);
  }
}
