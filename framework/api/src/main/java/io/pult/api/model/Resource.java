package io.pult.api.model;

import io.pult.api.Names;

/** A kind of part that one client at a time can own, such as a box's 16 knobs. */
public record Resource(String name, int count) {
  public Resource {
    Names.require("resource", name);
    if (count < 1 || count > 256) {
      throw new IllegalArgumentException(
          "resource " + name + " must have 1 to 256 parts, not " + count);
    }
  }

  /** One part in words, such as "knob 3". */
  public String label(int index) {
    return count == 1 ? name : name + " " + index;
  }
}
