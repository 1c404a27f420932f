package io.pult.runtime.internal.model;

import io.pult.api.PropertyInfo;
import io.pult.api.Value;
import java.util.Optional;

/**
 * A declared place in the table.
 *
 * @param info its read form, whether clients see it or not
 */
public record CellDef(int index, PropertyInfo info, Role role, Optional<Value> initial) {
  /** What a cell's value says of the hardware, which decides its quality. */
  public enum Role {
    /** The runtime's own; INIT leaves it alone. */
    SYSTEM,
    /** Nothing: it is always valid. */
    TABLE,
    /** What was last sent to it. */
    SENT,
    /** What was last read from it. */
    READING
  }

  public String name() {
    return info.name();
  }

  public Value initialOrZero() {
    return initial.orElseGet(info.data()::zero);
  }
}
