package io.pult.api.config;

import java.util.List;
import java.util.stream.Stream;

/**
 * The addresses that a device may have. Two devices of one link clash if they take the same address
 * in the same space.
 *
 * @param space what is addressed, such as "card" or "loco"
 * @param offsets what is added to the configured address to give each one that the device takes
 */
public record Addressing(String space, int min, int max, List<Integer> offsets) {
  /** For a device that takes no address. */
  public static final Addressing NONE = new Addressing("", 0, 0, List.of());

  public Addressing {
    offsets = List.copyOf(offsets);
  }

  public static Addressing of(String space, int min, int max) {
    return new Addressing(space, min, max, List.of(0));
  }

  /** The device also takes the address this far above its own. */
  public Addressing alsoAt(int offset) {
    return new Addressing(
        space, min, max, Stream.concat(offsets.stream(), Stream.of(offset)).toList());
  }

  public boolean isNone() {
    return offsets.isEmpty();
  }
}
