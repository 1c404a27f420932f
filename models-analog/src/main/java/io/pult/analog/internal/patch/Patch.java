package io.pult.analog.internal.patch;

import io.pult.analog.internal.operator.UnitType;
import java.util.List;

/**
 * A machine's units and wires, and the parameters that it has at power-on.
 *
 * @param units in the order of their numbers, which count from 1
 */
public record Patch(
    int mode, int cycleLimit, int loopLimit, List<UnitSpec> units, List<Wire> wires) {
  public Patch {
    units = List.copyOf(units);
    wires = List.copyOf(wires);
  }

  /** From an output to an input. The units are indices into {@link #units}. */
  public record Wire(int source, int output, int target, int input) {}

  /** What a unit signals when its condition comes true. */
  public enum Signal {
    NONE,
    /** STOP#: the run ends. */
    STOP,
    /** ATN#: the operator is called. */
    ATTENTION
  }

  /** What a function generator puts out. */
  public enum Shape {
    SINE,
    TRIANGLE,
    SQUARE,
    RAMP,
    /** A function of its input, not of time. */
    TABLE
  }

  /**
   * One unit.
   *
   * @param parameters P0 and up, as the unit holds them
   * @param values a function generator's table, or what an input converter measures at first
   */
  public record UnitSpec(
      String name,
      UnitType type,
      List<Integer> parameters,
      Signal signal,
      Shape shape,
      List<Double> values) {
    public UnitSpec {
      parameters = List.copyOf(parameters);
      values = List.copyOf(values);
    }
  }
}
