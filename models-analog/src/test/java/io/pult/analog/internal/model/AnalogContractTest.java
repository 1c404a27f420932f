package io.pult.analog.internal.model;

import io.pult.testkit.ModelContract;

class AnalogContractTest extends ModelContract {
  AnalogContractTest() {
    super(new AnalogModel());
  }
}
