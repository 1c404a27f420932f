package io.pult.runtime;

import io.pult.api.config.LinkSpec;
import io.pult.runtime.access.Security;
import java.util.List;
import java.util.Optional;

/**
 * What a controller is made of. Each link holds its devices, and its type follows from their
 * models.
 */
public record ControllerConfig(
    String name,
    List<LinkSpec> links,
    Optional<TimingConfig> timing,
    Limits limits,
    Security security) {
  public ControllerConfig {
    links = List.copyOf(links);
  }

  /** One that listens on loopback, and lets everybody do everything. */
  public ControllerConfig(
      String name, List<LinkSpec> links, Optional<TimingConfig> timing, Limits limits) {
    this(name, links, timing, limits, Security.DEFAULT);
  }

  public ControllerConfig withSecurity(Security changed) {
    return new ControllerConfig(name, links, timing, limits, changed);
  }
}
