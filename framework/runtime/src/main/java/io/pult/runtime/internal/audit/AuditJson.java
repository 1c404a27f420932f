package io.pult.runtime.internal.audit;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.pult.api.Selector;
import io.pult.api.Value;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Gathers entries as lines of JSON in ASCII, so that no text can end a line or steer a terminal.
 */
final class AuditJson {
  static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .rootValueSeparator("")
          .build();

  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final int MICROS = 1_000_000;

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final JsonGenerator json;
  private long second = Long.MIN_VALUE;
  private String secondText = "";

  AuditJson() {
    try {
      json = FACTORY.createGenerator(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int size() {
    return bytes.size() + json.getOutputBuffered();
  }

  /** The lines so far, which it then forgets. */
  byte[] take() throws IOException {
    json.flush();
    byte[] lines = bytes.toByteArray();
    bytes.reset();
    return lines;
  }

  void add(AuditEvent event) throws IOException {
    begin(event.timeMicros());
    text("user", event.actor().user());
    text("client", event.actor().client());
    if (event.actor().connection() != 0) {
      json.writeNumberField("connection", event.actor().connection());
    }
    text("peer", event.actor().peer());
    text("action", event.action());
    text("device", event.device());
    text("property", event.property());
    if (!event.selector().params().isEmpty()) {
      json.writeArrayFieldStart("params");
      for (long param : event.selector().params()) {
        json.writeNumber(param);
      }
      json.writeEndArray();
    }
    if (event.selector().vacc() != Selector.NO_VACC) {
      json.writeNumberField("vacc", event.selector().vacc());
    }
    value("old", event.before());
    value("new", event.after());
    text("outcome", event.outcome());
    text("message", event.message());
    end();
  }

  void addGap(long timeMicros, long count, String message) throws IOException {
    begin(timeMicros);
    text("action", AuditRecord.GAP);
    json.writeNumberField("count", count);
    text("message", Excerpt.cut(message));
    end();
  }

  private void begin(long micros) throws IOException {
    if (Math.floorDiv(micros, MICROS) != second) {
      second = Math.floorDiv(micros, MICROS);
      secondText = SECOND.format(Instant.ofEpochSecond(second));
    }
    json.writeStartObject();
    text(
        "time",
        secondText + Integer.toString(MICROS + Math.floorMod(micros, MICROS)).substring(1) + "Z");
  }

  private void end() throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }

  private void text(String key, String text) throws IOException {
    if (!text.isEmpty()) {
      json.writeStringField(key, text);
    }
  }

  private void value(String key, @Nullable Excerpt excerpt) throws IOException {
    if (excerpt == null) {
      return;
    }
    Value value = excerpt.value();
    json.writeFieldName(key);
    if (value.kind() == Value.Kind.TEXT) {
      json.writeString(value.asText());
    } else if (value.count() == 1 && !excerpt.data().array()) {
      element(excerpt, 0);
    } else {
      json.writeStartArray();
      for (int i = 0; i < value.count(); i++) {
        element(excerpt, i);
      }
      json.writeEndArray();
    }
    if (excerpt.kept() < excerpt.count()) {
      json.writeNumberField(key + "Count", excerpt.count());
    }
  }

  private void element(Excerpt excerpt, int index) throws IOException {
    Value value = excerpt.value();
    double number = value.doubleAt(index);
    if (value.kind() == Value.Kind.INTEGERS
        && number >= 0
        && number < excerpt.data().names().size()) {
      json.writeString(excerpt.data().format(value, index));
    } else if (value.kind() == Value.Kind.INTEGERS) {
      json.writeNumber(value.longAt(index));
    } else if (Math.abs(number) <= Float.MAX_VALUE) {
      json.writeNumber(excerpt.data().format(value, index));
    } else {
      // As text if it is not finite.
      json.writeNumber(number);
    }
  }
}
