package io.pult.analog.internal.model;

import io.pult.testkit.ModelContract;

class TwoWireContractTest extends ModelContract {
  TwoWireContractTest() {
    super(new TwoWireModel());
  }
}
