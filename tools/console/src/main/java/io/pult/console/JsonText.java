package io.pult.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads JSON into maps, lists, texts, doubles and flags. A key whose value is null is left out. */
final class JsonText {
  static final int MAX_DEPTH = 4;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  private JsonText() {}

  /** Throws BAD_DATA with the place of the mistake. */
  static Object parse(String text) {
    try (JsonParser json =
        FACTORY.createParser(text.startsWith("\uFEFF") ? text.substring(1) : text)) {
      if (json.nextToken() == null) {
        throw ErrorCode.BAD_DATA.because("JSON is expected, but the message is empty");
      }
      Object value = read(json, 0);
      if (json.nextToken() != null) {
        throw ErrorCode.BAD_DATA.because("a message is one JSON value; several go in a list");
      }
      return value;
    } catch (JsonProcessingException e) {
      String place =
          e.getLocation() == null
              ? ""
              : " at line "
                  + e.getLocation().getLineNr()
                  + ", column "
                  + e.getLocation().getColumnNr();
      throw ErrorCode.BAD_DATA.because(
          "this is not JSON"
              + place
              + ": "
              + Names.printable(
                  e.getOriginalMessage().replaceFirst(" \\((start marker|for ).*", "")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object read(JsonParser json, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw ErrorCode.BAD_DATA.because("JSON may be nested " + MAX_DEPTH + " deep at most");
    }
    return switch (json.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> fields = new LinkedHashMap<>();
        while (json.nextToken() != JsonToken.END_OBJECT) {
          String key = json.currentName();
          if (json.nextToken() != JsonToken.VALUE_NULL) {
            fields.put(key, read(json, depth + 1));
          }
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<Object> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(json, depth + 1));
        }
        yield items;
      }
      case VALUE_STRING -> json.getText();
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      // JavaScript writes NaN as null. The check of the data then refuses that one request.
      case VALUE_NULL -> Double.NaN;
      default -> json.getDoubleValue();
    };
  }
}
