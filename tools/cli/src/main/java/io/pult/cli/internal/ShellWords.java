package io.pult.cli.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * Splits a line of the shell into words. Quotes and backslashes work as in sh, and nothing is
 * expanded. JLine's parser does not say which words were quoted, which {@code #} and {@code &}
 * need.
 */
final class ShellWords {
  private final String line;
  private int position;

  private ShellWords(String line) {
    this.line = line;
  }

  static List<String> split(String line) {
    return new ShellWords(line).words();
  }

  private List<String> words() {
    List<String> words = new ArrayList<>();
    while (skipSpaces()) {
      // Within a line only a lone # begins a comment, so that "#1" can be a display's text.
      if (line.charAt(position) == '#' && (words.isEmpty() || endsWord(position + 1))) {
        break;
      } else if (line.charAt(position) == '&' && endsWord(position + 1)) {
        position++;
        if (words.isEmpty()
            || !words.get(0).equalsIgnoreCase("watch")
            || (skipSpaces() && line.charAt(position) != '#')) {
          throw new UsageException(
              "& may only end a watch; put it in quotes to mean the character");
        }
        words.add(1, "--background");
      } else {
        words.add(word());
      }
    }
    return words;
  }

  private String word() {
    StringBuilder word = new StringBuilder();
    while (!endsWord(position)) {
      char c = line.charAt(position++);
      if (c == '"' || c == '\'') {
        quoted(c, word);
      } else {
        word.append(c == '\\' && position < line.length() ? line.charAt(position++) : c);
      }
    }
    return word.toString();
  }

  private void quoted(char quote, StringBuilder word) {
    while (position < line.length()) {
      boolean escaped =
          quote == '"' && (line.startsWith("\\\"", position) || line.startsWith("\\\\", position));
      position += escaped ? 1 : 0;
      char c = line.charAt(position++);
      if (c == quote && !escaped) {
        return;
      }
      word.append(c);
    }
    throw new UsageException("the quote " + quote + " is not closed");
  }

  private boolean skipSpaces() {
    while (position < line.length() && endsWord(position)) {
      position++;
    }
    return position < line.length();
  }

  private boolean endsWord(int index) {
    return index >= line.length()
        || Character.isWhitespace(line.charAt(index))
        || Character.isSpaceChar(line.charAt(index));
  }
}
