package org.example.heater;

import io.pult.testkit.ModelContract;

class HeaterContractTest extends ModelContract {
  HeaterContractTest() {
    super(new Heater());
  }
}
