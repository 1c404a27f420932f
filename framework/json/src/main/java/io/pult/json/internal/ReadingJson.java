package io.pult.json.internal;

import io.pult.api.DataInfo;
import io.pult.api.PropertyInfo;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Update;
import io.pult.api.Value;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Readings and updates as JSON. */
public final class ReadingJson {
  private ReadingJson() {}

  public static JsonObject reading(String device, PropertyInfo property, Reading reading) {
    DataInfo data = property.data();
    JsonObject json =
        new JsonObject()
            .put("device", device)
            .put("property", property.name())
            .put("value", value(data, reading.value()));
    if (data.characters()) {
      json.put("text", reading.value().asText());
    }
    json.put("quality", reading.quality()).put("time", JsonObject.time(reading.timeMicros()));
    json.putIf(reading.vacc() != Selector.NO_VACC, "vacc", reading.vacc());
    if (reading.vacc() != Selector.NO_VACC || reading.cycle() > 0) {
      json.put("cycle", reading.cycle())
          .put("cycleTime", reading.cycle() > 0 ? JsonObject.time(reading.cycleMicros()) : null);
    }
    return json;
  }

  public static JsonObject update(String device, PropertyInfo property, Update update) {
    return reading(device, property, update.reading())
        .put("missed", update.missed())
        .putIf(!update.problem().isEmpty(), "problem", update.problem());
  }

  /**
   * A scalar for R, a list for RA, a name for an enum; null for a scalar that could not be read.
   */
  public static @Nullable Object value(DataInfo data, Value value) {
    if (value.kind() == Value.Kind.TEXT) {
      return value.asText();
    } else if (data.array()) {
      return IntStream.range(0, value.count()).mapToObj(i -> element(data, value, i)).toList();
    }
    return value.count() == 0 ? null : element(data, value, 0);
  }

  private static Object element(DataInfo data, Value value, int index) {
    if (value.kind() == Value.Kind.REALS) {
      // Through its text, so that the RealF 0.1 does not become 0.10000000149011612.
      return Double.parseDouble(data.format(value, index));
    }
    long number = value.longAt(index);
    if (number >= 0 && number < data.names().size()) {
      return data.names().get((int) number);
    }
    return number;
  }
}
