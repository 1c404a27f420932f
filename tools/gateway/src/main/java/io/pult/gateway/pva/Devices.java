package io.pult.gateway.pva;

import io.pult.api.DeviceInfo;
import io.pult.client.Facility;
import io.pult.client.PultClient;
import java.util.Collection;

/** Where a gateway finds devices. It calls these on threads that may wait. */
public interface Devices {
  /** The name of every device. */
  Collection<String> names();

  /** The connection to the controller that has a device now. */
  PultClient client(String device);

  /** The devices of those controllers of a facility that answer. */
  static Devices of(Facility facility) {
    return new Devices() {
      @Override
      public Collection<String> names() {
        return facility.list().locations().stream()
            .map(place -> place.device())
            .distinct()
            .toList();
      }

      @Override
      public PultClient client(String device) {
        return facility.client(device);
      }
    };
  }

  /** The devices of one controller. */
  static Devices of(PultClient client) {
    return new Devices() {
      @Override
      public Collection<String> names() {
        return client.list().stream().map(DeviceInfo::name).toList();
      }

      @Override
      public PultClient client(String device) {
        return client;
      }
    };
  }
}
