package io.pult.api.config;

import java.util.OptionalInt;

/** A device as configured. */
public record DeviceSpec(
    String name, String model, String link, OptionalInt address, Options options) {
  public <T> T option(Option<T> option) {
    return options.get(option);
  }
}
