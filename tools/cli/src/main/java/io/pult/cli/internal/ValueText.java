package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.Names;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Values and times as people read them. */
final class ValueText {
  private ValueText() {}

  /** As {@link #line}, but a text keeps its line breaks. */
  static List<String> lines(DataInfo data, Reading reading) {
    return List.of(line(data, reading).split("\r?\n"));
  }

  /** The value with its unit, and its quality unless that is good. */
  static String line(DataInfo data, Reading reading) {
    String text = value(data, reading.value());
    return reading.quality() == Quality.GOOD
        ? text
        : text + "  [" + Names.of(reading.quality()) + "]";
  }

  static String value(DataInfo data, Value value) {
    if (value.kind() == Value.Kind.TEXT || data.characters()) {
      return value.asText();
    } else if (value.count() == 0) {
      return "(none)";
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < value.count(); i++) {
      text.append(i == 0 ? "" : " ");
      if (i < data.elements().size()) {
        text.append(data.elements().get(i).name()).append('=');
      }
      text.append(data.bits().isEmpty() ? element(data, value, i) : bits(data, value.longAt(i)));
    }
    String unit = unit(data);
    return unit.isEmpty() ? text.toString() : text + " " + unit;
  }

  /** One element: its name, if its property or its field has names, else its number. */
  static String element(DataInfo data, Value value, int index) {
    List<String> names =
        index < data.elements().size() ? data.elements().get(index).names() : List.of();
    long number = names.isEmpty() ? -1 : value.longAt(index);
    return number >= 0 && number < names.size()
        ? names.get((int) number)
        : data.format(value, index);
  }

  static String unit(DataInfo data) {
    return data.exponent() == 0
        ? data.unit()
        : ("x 1e" + data.exponent() + " " + data.unit()).strip();
  }

  /** Local time, to the millisecond. */
  static String time(long micros) {
    return micros == 0
        ? "never"
        : DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT)
            .format(Instant.ofEpochMilli(micros / 1000).atZone(ZoneId.systemDefault()));
  }

  private static String bits(DataInfo data, long word) {
    String set =
        IntStream.range(0, data.bits().size())
            .filter(bit -> (word >> bit & 1) == 1 && !data.bits().get(bit).isEmpty())
            .mapToObj(data.bits()::get)
            .collect(Collectors.joining(", "));
    String digits = HexFormat.of().withUpperCase().toHexDigits(word, 2 * data.type().bytes());
    return "0x" + digits + (set.isEmpty() ? "" : " (" + set + ")");
  }
}
