package io.pult.models.ips;

import io.pult.testkit.ModelContract;

class IpsContractTest extends ModelContract {
  IpsContractTest() {
    super(new Ips());
  }
}
