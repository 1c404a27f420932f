package io.pult.api.model;

import io.pult.api.config.DeviceSpec;
import java.util.function.Function;

/** A key to something that each device's EQMs keep on the heap. It lasts until INIT. */
public final class Local<T> {
  private final Function<DeviceSpec, T> factory;

  private Local(Function<DeviceSpec, T> factory) {
    this.factory = factory;
  }

  public static <T> Local<T> of(Function<DeviceSpec, T> factory) {
    return new Local<>(factory);
  }

  /** Makes a device's instance; the runtime does so on first use. */
  public T create(DeviceSpec device) {
    return factory.apply(device);
  }
}
