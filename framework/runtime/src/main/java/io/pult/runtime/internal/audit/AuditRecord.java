package io.pult.runtime.internal.audit;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * An entry as it was read.
 *
 * @param fields texts as they are; numbers and lists as JSON; old and new always as JSON
 * @param json the whole entry, as one line of ASCII
 */
public record AuditRecord(Instant time, Map<String, String> fields, String json) {
  /** The action of an entry that stands for lost ones. */
  public static final String GAP = "gap";

  /** Empty if the entry lacks it. */
  public String get(String key) {
    return fields.getOrDefault(key, "");
  }

  /** Nothing for a line that is no entry. */
  static Optional<AuditRecord> parse(String line) {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = AuditJson.FACTORY.createParser(line)) {
      if (json.nextToken() != JsonToken.START_OBJECT
          || !line.chars().allMatch(c -> c >= ' ' && c <= 0x7F)) {
        return Optional.empty();
      }
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        boolean plain =
            json.nextToken() == JsonToken.VALUE_STRING && !key.equals("old") && !key.equals("new");
        int start = (int) json.currentTokenLocation().getCharOffset();
        json.skipChildren().finishToken();
        fields.put(
            key,
            plain
                ? json.getText()
                : line.substring(start, (int) json.currentLocation().getCharOffset()));
      }
      return json.nextToken() == null && fields.containsKey("action")
          ? Optional.of(
              new AuditRecord(
                  Instant.parse(fields.getOrDefault("time", "")),
                  fields,
                  line.replace("\177", "\\u007F")))
          : Optional.empty();
    } catch (IOException | DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
