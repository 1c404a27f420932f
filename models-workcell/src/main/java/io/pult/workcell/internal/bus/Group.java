package io.pult.workcell.internal.bus;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stations that share an interrupt line, and what the master knows of that line. */
final class Group {
  final int number;
  final List<Station> members = new ArrayList<>();

  /** Identifications in a row that found no request although the line was active. */
  int fruitless;

  /** Whether the line stays active although no station owns up to it. */
  boolean stuck;

  /** When a stuck line is looked into again. */
  long nextLook;

  /** The latest station that interrupted and is not configured, until it has been reported. */
  @Nullable StationId stranger;

  Group(int number) {
    this.number = number;
  }
}
