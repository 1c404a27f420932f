package io.pult.cli.internal;

import io.pult.api.Value;
import java.util.Optional;
import java.util.SortedMap;

/** Settings with their values, and the name of the controller that they are from. */
record Snapshot(Optional<String> controller, SortedMap<Setting, Value> values) {
  static final int FORMAT = 1;
  static final String FORMAT_KEY = "snapshot";
}
