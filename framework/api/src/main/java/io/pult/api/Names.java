package io.pult.api;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The rules for names, and safe ways to repeat what a user wrote. */
public final class Names {
  public static final int MAX_LENGTH = 32;

  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]*");
  private static final int MAX_QUOTED = 60;

  private Names() {}

  /** Checks the name of a device, model or property, and returns it in upper case. */
  public static String require(String kind, String name) {
    if (name.length() > MAX_LENGTH || !NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          kind
              + " name "
              + quote(name)
              + " must be a letter followed by letters, digits or _, "
              + MAX_LENGTH
              + " at most");
    }
    return upper(name);
  }

  public static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  /** An enum constant as users see it. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Finds a word among choices, ignoring case and the difference of - and _; -1 if absent. */
  public static int indexOf(List<String> choices, String word) {
    String wanted = word.strip().replace('-', '_');
    for (int i = 0; i < choices.size(); i++) {
      if (choices.get(i).replace('-', '_').equalsIgnoreCase(wanted)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns "; did you mean X?" for the nearest spelling, or nothing if none is near. */
  public static String suggestion(String word, Collection<String> choices) {
    String best = "";
    int least = Math.max(2, word.length() / 3) + 1;
    if (word.length() <= 2 * MAX_LENGTH) {
      for (String choice : choices) {
        int distance = distance(upper(word), upper(choice));
        if (distance < least) {
          least = distance;
          best = "; did you mean " + choice + "?";
        }
      }
    }
    return best;
  }

  /** Puts a user's text in quotes for a message, shortened and printable. */
  public static String quote(String text) {
    return "'"
        + printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text)
        + "'";
  }

  /** Escapes every character that could steer a terminal, break a log line or hide text. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c -> {
              switch (Character.getType(c)) {
                case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR ->
                    out.append(String.format("\\u%04x", c));
                default -> out.appendCodePoint(c);
              }
            });
    return out.toString();
  }

  /** The edits from one word to the other. A swap of neighbours, the commonest slip, is one. */
  private static int distance(String a, String b) {
    int[] older = {};
    int[] last = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int[] row = new int[b.length() + 1];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = last[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, Math.min(last[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      older = last;
      last = row;
    }
    return last[b.length()];
  }
}
