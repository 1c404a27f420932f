package io.pult.api.model;

import io.pult.api.DeviceState;
import io.pult.api.Owner;
import io.pult.api.Quality;
import java.util.Optional;

/** One device's part of the dual-port table, to read. Reads take no lock and are never torn. */
public interface TableView {
  String name();

  /** The configured address; 0 if the device has none. */
  int address();

  DeviceState state();

  boolean isOnline();

  /** The accelerator of the request or the event; {@code Selector.NO_VACC} if it has none. */
  int vacc();

  /** A value, whatever its quality. A slave value is that of {@link #vacc}. An array is a copy. */
  default <T> T get(Property<T> property) {
    return get(property, vacc());
  }

  <T> T get(Property<T> property, int vacc);

  /** Of a slave value where there is no {@link #vacc}, the worst of all accelerators. */
  Quality quality(Property<?> property);

  Optional<Owner> owner(Resource resource, int index);
}
