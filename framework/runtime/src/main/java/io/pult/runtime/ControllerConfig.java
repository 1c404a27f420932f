package io.pult.runtime;

import io.pult.api.config.LinkSpec;
import java.util.List;
import java.util.Optional;

/**
 * What a controller is made of. Each link holds its devices, and its type follows from their
 * models.
 */
public record ControllerConfig(
    String name, List<LinkSpec> links, Optional<TimingConfig> timing, Limits limits) {
  public ControllerConfig {
    links = List.copyOf(links);
  }
}
