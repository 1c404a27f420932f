package io.pult.analog.internal.patch;

import io.pult.api.Names;
import io.pult.api.config.YamlNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The patches of examples/patches, which the simulator carries with it. */
public enum Example {
  OSCILLATOR,
  DAMPED,
  LORENZ;

  public Patch patch() {
    String file = Names.of(this) + ".yaml";
    try (InputStream in = Objects.requireNonNull(Example.class.getResourceAsStream(file), file)) {
      return PatchFile.read(
          YamlNode.parse(file, new String(in.readAllBytes(), StandardCharsets.UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
