package io.pult.settings;

import io.pult.runtime.SettingsStore;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What one commit does: it drops the rows of some devices, then writes the newest of each setting.
 */
final class Changes {
  /** The model of each device whose rows go. */
  final Map<String, String> forgotten = new HashMap<>();

  /** In the order of their latest writes. */
  final Map<SettingsStore.Key, Row> rows = new LinkedHashMap<>();

  void save(Row row) {
    rows.remove(row.key());
    rows.put(row.key(), row);
  }

  void forget(String device, String model) {
    rows.keySet().removeIf(key -> key.device().equals(device));
    forgotten.put(device, model);
  }

  void append(Changes later) {
    later.forgotten.forEach(this::forget);
    later.rows.values().forEach(this::save);
  }

  boolean isEmpty() {
    return forgotten.isEmpty() && rows.isEmpty();
  }
}
