package io.pult.runtime.internal.table;

import io.pult.api.Names;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The runtime's cells hold lines of text with tabs between the fields. */
final class Lines {
  private Lines() {}

  static List<String[]> split(String text, int fields) {
    return text.lines()
        .map(line -> line.split("\t", fields))
        .filter(line -> line.length == fields)
        .toList();
  }

  /** Makes text printable, which takes out tabs and line ends, and cuts it to a number of bytes. */
  static String field(String text, int maxBytes) {
    String printable = Names.printable(text.substring(0, Math.min(text.length(), maxBytes + 1)));
    byte[] bytes = printable.getBytes(StandardCharsets.UTF_8);
    if (bytes.length <= maxBytes) {
      return printable;
    }
    int end = maxBytes - 3;
    while ((bytes[end] & 0xC0) == 0x80) {
      end--;
    }
    return new String(bytes, 0, end, StandardCharsets.UTF_8) + "...";
  }
}
