package io.pult.api.config;

import java.util.List;

/** A link as configured, with the devices on it. */
public record LinkSpec(String name, String url, Options options, List<DeviceSpec> devices) {
  public LinkSpec {
    devices = List.copyOf(devices);
  }

  public <T> T option(Option<T> option) {
    return options.get(option);
  }

  public boolean isSimulated() {
    return url.startsWith("sim:");
  }
}
