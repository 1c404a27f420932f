package io.pult.links.stream;

import io.pult.api.config.Option;
import io.pult.api.config.Options;
import java.util.List;

/** Simulated hardware that {@code pult sim} can offer, found by {@link java.util.ServiceLoader}. */
public interface Simulator {
  /** A short lower-case name, usually that of its link type. */
  String name();

  /** What it simulates, in one line. */
  String description();

  /** The line's settings, unless the user gives others. */
  LineSettings line();

  /** The TCP port that the real hardware has; 0 takes any that is free. */
  default int port() {
    return 0;
  }

  /** What the user can set, beside the line's settings. */
  default List<Option<?>> options() {
    return List.of();
  }

  /**
   * Makes the hardware and connects it to a line.
   *
   * @throws IllegalArgumentException if the options do not fit together
   */
  void connect(SimulatedLine line, Options options);
}
