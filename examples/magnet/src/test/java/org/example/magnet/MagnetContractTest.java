package org.example.magnet;

import io.pult.testkit.ModelContract;

class MagnetContractTest extends ModelContract {
  MagnetContractTest() {
    super(new Magnet());
  }
}
