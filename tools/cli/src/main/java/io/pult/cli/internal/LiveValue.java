package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.client.Batch;
import io.pult.client.NoConnectionException;
import io.pult.client.PultClient;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;

/**
 * What a controller has for a setting now.
 *
 * @param reading empty if it could not be read
 * @param problem why it is no value to rely on; empty if it is one
 * @param unset whether the only problem is that the setting has never been given a value
 */
record LiveValue(Optional<Reading> reading, String problem, boolean unset) {
  private static final int BATCH = 64;

  static SortedMap<Setting, LiveValue> read(PultClient client, Collection<Setting> settings) {
    Map<String, Boolean> online =
        client.list().stream().collect(Collectors.toMap(DeviceInfo::name, DeviceInfo::online));
    Map<Setting, CompletableFuture<Reading>> reads = new LinkedHashMap<>();
    Batch batch = client.batch();
    for (Setting setting : settings) {
      reads.put(setting, batch.read(setting.on(client)));
      if (reads.size() % BATCH == 0 || reads.size() == settings.size()) {
        batch.send();
      }
    }
    SortedMap<Setting, LiveValue> values = new TreeMap<>();
    reads.forEach(
        (setting, read) ->
            values.put(setting, of(read, online.getOrDefault(setting.device(), false))));
    return values;
  }

  Optional<Value> valid() {
    return problem.isEmpty() ? reading.map(Reading::value) : Optional.empty();
  }

  boolean is(Value value) {
    return valid().equals(Optional.of(value));
  }

  String text(Setting setting) {
    return unset || reading.isEmpty()
        ? "(" + problem + ")"
        : ValueText.line(setting.form().data(), reading.get());
  }

  private static LiveValue of(CompletableFuture<Reading> read, boolean online) {
    try {
      Reading reading = read.join();
      boolean unset = online && reading.quality() == Quality.INVALID;
      String doubt =
          unset
              ? "not set"
              : Names.of(reading.quality()) + (online ? "" : ", since the device is offline");
      return new LiveValue(Optional.of(reading), reading.quality().isValid() ? "" : doubt, unset);
    } catch (CompletionException e) {
      if (e.getCause() instanceof NoConnectionException lost) {
        throw lost;
      } else if (e.getCause() instanceof PultException failure) {
        return new LiveValue(Optional.empty(), failure.code() + ": " + failure.getMessage(), false);
      }
      throw e;
    }
  }
}
