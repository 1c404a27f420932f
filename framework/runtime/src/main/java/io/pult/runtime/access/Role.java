package io.pult.runtime.access;

import java.util.List;

/** A named set of rights. */
public record Role(String name, List<Grant> grants) {
  public Role {
    grants = List.copyOf(grants);
  }
}
