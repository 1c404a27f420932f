package io.pult.api;

import java.util.stream.Stream;

/** How grave a device error is, from least to most. */
public enum Severity {
  INFO(1),
  WARNING(2),
  ERROR(3),
  FATAL(4);

  private final int level;

  Severity(int level) {
    this.level = level;
  }

  /** The number that an error code carries. */
  public int level() {
    return level;
  }

  /** The severity of a level; an unknown one is fatal. */
  public static Severity ofLevel(int level) {
    return Stream.of(values())
        .filter(severity -> severity.level == level)
        .findFirst()
        .orElse(FATAL);
  }
}
