package io.pult.json.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.PultException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON object whose keys keep their order. Its text is one line of ASCII. */
public final class JsonObject {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /** The answer to a request that has no data. */
  public static JsonObject ok() {
    return new JsonObject().put("ok", true);
  }

  public static JsonObject error(String name, String message) {
    return new JsonObject().put("error", name).put("message", message);
  }

  public static JsonObject error(PultException failure) {
    return error(failure.code().name(), failure.getMessage());
  }

  /** Microseconds since 1970 in ISO 8601, always with six decimals, so that times sort as text. */
  public static String time(long micros) {
    return TIME.format(Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
  }

  /**
   * Adds a text, number, flag, enum, JsonObject, null, or a list of these. An enum is written in
   * lower case. A number that is not finite is written as null, since JSON has no such numbers.
   */
  public JsonObject put(String key, @Nullable Object value) {
    fields.put(key, value);
    return this;
  }

  /** Adds the value only if the condition holds. */
  public JsonObject putIf(boolean condition, String key, @Nullable Object value) {
    return condition ? put(key, value) : this;
  }

  /** Adds a list with one object for each item. */
  public <T> JsonObject putEach(String key, List<T> items, Function<T, JsonObject> form) {
    return put(key, items.stream().map(form).toList());
  }

  @Override
  public String toString() {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(json, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof JsonObject object) {
      json.writeStartObject();
      for (Map.Entry<String, @Nullable Object> field : object.fields.entrySet()) {
        json.writeFieldName(field.getKey());
        write(json, field.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Double real) {
      json.writeNumber(Double.isFinite(real) ? Numbers.format(real) : "null");
    } else if (value instanceof Number || value instanceof Boolean) {
      json.writeRawValue(value.toString());
    } else {
      json.writeString(value instanceof Enum<?> constant ? Names.of(constant) : value.toString());
    }
  }
}
